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
  <artifactId>bitcuts-trafficgen</artifactId>
  <description>Traffic, load and RFC 2544</description>

  <dependencies>
    <dependency>
      <groupId>io.bitcuts</groupId>
      <artifactId>bitcuts-ports</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.bitcuts</groupId>
      <artifactId>bitcuts-reports</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
  </dependencies>
</project>
