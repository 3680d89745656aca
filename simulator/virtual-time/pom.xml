<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>evenpass</groupId>
    <artifactId>evenpass</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <!-- A module of its own, since the flight modules' tests need it before the simulator is built. -->
  <artifactId>evenpass-virtual-time</artifactId>
  <description>The simulator's clock</description>

  <dependencies>
    <dependency>
      <groupId>evenpass</groupId>
      <artifactId>evenpass-common</artifactId>
    </dependency>
  </dependencies>
</project>
