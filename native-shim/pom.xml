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
  <artifactId>bitcuts-native-shim</artifactId>
  <description>The C shim for AF_XDP and DPDK, its bindings, and core pinning</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>build-shim</id>
            <phase>compile</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <exec executable="bash" failonerror="true">
                  <arg file="${project.basedir}/src/main/c/build.sh"/>
                  <arg file="${project.build.directory}/native"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
