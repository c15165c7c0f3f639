<?xml version="1.0" encoding="UTF-8"?>
<!-- Only for fetching SolrJ: SolrjCheck.java runs from source. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>sundog</groupId>
  <artifactId>solrj-check</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.solr</groupId>
      <artifactId>solr-solrj</artifactId>
      <version>9.10.1</version>
    </dependency>
  </dependencies>
</project>
