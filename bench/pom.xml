<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.bitcuts</groupId>
    <artifactId>bitcuts-parent</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>bitcuts-bench</artifactId>
  <description>What measures the product</description>

  <dependencies>
    <dependency>
      <groupId>io.bitcuts</groupId>
      <artifactId>bitcuts-algorithms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.bitcuts</groupId>
      <artifactId>bitcuts-dataplane</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.bitcuts</groupId>
      <artifactId>bitcuts-trafficgen</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
