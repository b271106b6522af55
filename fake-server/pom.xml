<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mailrig</groupId>
    <artifactId>mailrig-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>mailrig-fake-server</artifactId>
  <description>An in-process, scriptable SMTP server for tests.</description>

  <properties>
    <module.name>dev.mailrig.server</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.mailrig</groupId>
      <artifactId>mailrig-client</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.angus</groupId>
      <artifactId>angus-mail</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
