<?xml version="1.0" encoding="UTF-8"?>
<!--
  The _default configset. It is schemaless: a field that the schema lacks is added, with a type guessed from its first
  values. To refuse such fields instead, set the property update.autoCreateFields to false.
-->
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <dataDir>${solr.data.dir:}</dataDir>

  <updateHandler>
    <updateLog/>
    <autoCommit>
      <maxTime>${solr.autoCommit.maxTime:15000}</maxTime>
      <openSearcher>false</openSearcher>
    </autoCommit>
    <autoSoftCommit>
      <maxTime>${solr.autoSoftCommit.maxTime:3000}</maxTime>
    </autoSoftCommit>
  </updateHandler>

  <query>
    <maxBooleanClauses>${solr.max.booleanClauses:1024}</maxBooleanClauses>
    <filterCache size="512"/>
  </query>

  <requestDispatcher>
    <httpCaching never304="true"/>
  </requestDispatcher>

  <initParams path="/select,/query,/update/**">
    <lst name="defaults">
      <str name="df">_text_</str>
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
      <str name="wt">json</str>
      <str name="indent">true</str>
    </lst>
  </requestHandler>

  <!-- PDF, office documents, HTML and mail: the text is searched through _text_, and metadata is kept in attr_*. -->
  <requestHandler name="/update/extract" class="solr.extraction.ExtractingRequestHandler">
    <lst name="defaults">
      <str name="lowernames">true</str>
      <str name="fmap.content">_text_</str>
      <str name="uprefix">attr_</str>
    </lst>
  </requestHandler>

  <!-- The steps of schemaless mode. First give the document an id, and tidy its fields. -->
  <updateProcessor name="uuid" class="solr.UUIDUpdateProcessorFactory"/>
  <updateProcessor name="remove-blank" class="solr.RemoveBlankFieldUpdateProcessorFactory"/>
  <updateProcessor name="field-name-mutating" class="solr.FieldNameMutatingUpdateProcessorFactory">
    <str name="pattern">[^\w.-]</str>
    <str name="replacement">_</str>
  </updateProcessor>

  <!-- Then see which texts are really booleans, numbers or dates. -->
  <updateProcessor name="parse-boolean" class="solr.ParseBooleanFieldUpdateProcessorFactory"/>
  <updateProcessor name="parse-long" class="solr.ParseLongFieldUpdateProcessorFactory"/>
  <updateProcessor name="parse-double" class="solr.ParseDoubleFieldUpdateProcessorFactory"/>
  <updateProcessor name="parse-date" class="solr.ParseDateFieldUpdateProcessorFactory">
    <arr name="format">
      <str>yyyy-MM-dd['T'[HH:mm[:ss[.SSS]][z</str>
      <str>yyyy-MM-dd['T'[HH:mm[:ss[,SSS]][z</str>
      <str>yyyy-MM-dd[ [HH:mm[:ss[.SSS]][z</str>
      <str>yyyy-MM-dd[ [HH:mm[:ss[,SSS]][z</str>
      <str>[EEE, ]dd MMM yyyy HH:mm[:ss] z</str>
      <str>EEEE, dd-MMM-yy HH:mm:ss z</str>
      <str>EEE MMM ppd HH:mm:ss [z ]yyyy</str>
    </arr>
  </updateProcessor>

  <!-- Last, add the fields. Text also goes whole into FIELD_str, for sorting and facets. -->
  <updateProcessor name="add-schema-fields" class="solr.AddSchemaFieldsUpdateProcessorFactory">
    <lst name="typeMapping">
      <bool name="default">true</bool>
      <str name="valueClass">java.lang.String</str>
      <str name="fieldType">text_general</str>
      <lst name="copyField">
        <str name="dest">*_str</str>
        <int name="maxChars">256</int>
      </lst>
    </lst>
    <lst name="typeMapping">
      <str name="valueClass">java.lang.Boolean</str>
      <str name="fieldType">booleans</str>
    </lst>
    <lst name="typeMapping">
      <str name="valueClass">java.util.Date</str>
      <str name="fieldType">pdates</str>
    </lst>
    <lst name="typeMapping">
      <str name="valueClass">java.lang.Long</str>
      <str name="valueClass">java.lang.Integer</str>
      <str name="fieldType">plongs</str>
    </lst>
    <lst name="typeMapping">
      <str name="valueClass">java.lang.Number</str>
      <str name="fieldType">pdoubles</str>
    </lst>
  </updateProcessor>

  <updateRequestProcessorChain
      name="add-unknown-fields-to-the-schema"
      default="${update.autoCreateFields:true}"
      processor="uuid,remove-blank,field-name-mutating,parse-boolean,parse-long,parse-double,parse-date,add-schema-fields">
    <processor class="solr.LogUpdateProcessorFactory"/>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>
</config>
