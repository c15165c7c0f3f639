<?xml version="1.0" encoding="UTF-8"?>
<!-- The example core: a field guide to the sky. docs/configuration.md lists every setting. -->
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>

  <updateHandler>
    <updateLog/>
    <!-- Updates are synced to disk within 15 seconds, and can be searched within one. -->
    <autoCommit>
      <maxTime>${solr.autoCommit.maxTime:15000}</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
    <autoSoftCommit>
      <maxTime>${solr.autoSoftCommit.maxTime:1000}</maxTime>
    </autoSoftCommit>
  </updateHandler>

  <query>
    <filterCache size="512"/>
  </query>

  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>

  <initParams path="/select,/query,/browse,/mlt,/update/**">
    <lst name="defaults">
      <str name="df">text</str>
    </lst>
  </initParams>

  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="echoParams">explicit</str>
      <int name="rows">10</int>
    </lst>
  </requestHandler>

  <requestHandler name="/query" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="echoParams">explicit</str>
      <bool name="indent">true</bool>
    </lst>
  </requestHandler>

  <!-- What a search box needs: forgiving syntax, titles first, and facets. -->
  <requestHandler name="/browse" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.alt">*:*</str>
      <str name="qf">title^4 tags^2 description</str>
      <str name="pf">title^4 description^2</str>
      <str name="mm">2&lt;75%</str>
      <bool name="facet">true</bool>
      <int name="facet.mincount">1</int>
      <arr name="facet.field">
        <str>category</str>
        <str>rarity</str>
        <str>tags</str>
      </arr>
    </lst>
  </requestHandler>

  <requestHandler name="/mlt" class="solr.MoreLikeThisHandler">
    <lst name="defaults">
      <str name="mlt.fl">title,description</str>
      <int name="mlt.mintf">1</int>
      <int name="mlt.mindf">2</int>
    </lst>
  </requestHandler>

  <requestHandler name="/update/extract" class="solr.extraction.ExtractingRequestHandler">
    <lst name="defaults">
      <str name="lowernames">true</str>
      <str name="fmap.content">text</str>
      <str name="uprefix">ignored_</str>
    </lst>
  </requestHandler>
</config>
