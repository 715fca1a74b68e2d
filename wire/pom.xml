<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cloudct</groupId>
    <artifactId>cloudct</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cloudct-wire</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.cloudct</groupId>
      <artifactId>cloudct-settings</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cloudct</groupId>
      <artifactId>cloudct-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cloudct</groupId>
      <artifactId>cloudct-nowcast</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
