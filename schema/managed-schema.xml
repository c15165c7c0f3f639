<?xml version="1.0" encoding="UTF-8"?>
<!-- The schema of the example core. Fields are indexed and stored unless they say otherwise. See docs/schema.md. -->
<schema name="sky" version="1.7">
  <uniqueKey>id</uniqueKey>

  <field name="id" type="string" required="true"/>
  <field name="title" type="text_en"/>
  <field name="description" type="text_en"/>
  <field name="category" type="string"/>
  <field name="tags" type="string" multiValued="true"/>
  <field name="rarity" type="string"/>
  <field name="altitude_km" type="pfloat"/>
  <field name="seen_at_night" type="boolean"/>
  <field name="added" type="pdate" default="NOW"/>

  <!-- What a query searches when it names no field. -->
  <field name="text" type="text_en" multiValued="true" stored="false"/>
  <copyField source="title" dest="text"/>
  <copyField source="description" dest="text"/>
  <copyField source="tags" dest="text"/>
  <copyField source="*_t" dest="text"/>

  <!-- For optimistic concurrency and nested documents. -->
  <field name="_version_" type="plong" indexed="false" stored="false"/>
  <field name="_root_" type="string" stored="false" docValues="false"/>

  <!-- Fields of your own need no declaration: the end of the name gives the type. -->
  <dynamicField name="*_s" type="string"/>
  <dynamicField name="*_ss" type="string" multiValued="true"/>
  <dynamicField name="*_b" type="boolean"/>
  <dynamicField name="*_bs" type="boolean" multiValued="true"/>
  <dynamicField name="*_i" type="pint"/>
  <dynamicField name="*_is" type="pint" multiValued="true"/>
  <dynamicField name="*_l" type="plong"/>
  <dynamicField name="*_ls" type="plong" multiValued="true"/>
  <dynamicField name="*_f" type="pfloat"/>
  <dynamicField name="*_fs" type="pfloat" multiValued="true"/>
  <dynamicField name="*_d" type="pdouble"/>
  <dynamicField name="*_ds" type="pdouble" multiValued="true"/>
  <dynamicField name="*_dt" type="pdate"/>
  <dynamicField name="*_dts" type="pdate" multiValued="true"/>
  <dynamicField name="*_t" type="text_en"/>
  <dynamicField name="*_txt" type="text_general" multiValued="true"/>
  <dynamicField name="ignored_*" type="string" indexed="false" stored="false" docValues="false" multiValued="true"/>

  <fieldType name="string" class="solr.StrField" sortMissingLast="true"/>
  <fieldType name="boolean" class="solr.BoolField" sortMissingLast="true"/>
  <fieldType name="pint" class="solr.IntPointField"/>
  <fieldType name="plong" class="solr.LongPointField"/>
  <fieldType name="pfloat" class="solr.FloatPointField"/>
  <fieldType name="pdouble" class="solr.DoublePointField"/>
  <fieldType name="pdate" class="solr.DatePointField"/>

  <!-- Words in any language, in lower case. -->
  <fieldType name="text_general" class="solr.TextField" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="standard"/>
      <filter name="stop" words="stopwords.txt" ignoreCase="true"/>
      <filter name="lowercase"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="standard"/>
      <filter name="stop" words="stopwords.txt" ignoreCase="true"/>
      <filter name="synonymGraph" synonyms="synonyms.txt" ignoreCase="true"/>
      <filter name="lowercase"/>
    </analyzer>
  </fieldType>

  <!-- English, stemmed: "freezing" finds "freezes". -->
  <fieldType name="text_en" class="solr.TextField" positionIncrementGap="100">
    <analyzer type="index">
      <tokenizer name="standard"/>
      <filter name="stop" words="lang/stopwords_en.txt" ignoreCase="true"/>
      <filter name="lowercase"/>
      <filter name="englishPossessive"/>
      <filter name="keywordMarker" protected="protwords.txt"/>
      <filter name="porterStem"/>
    </analyzer>
    <analyzer type="query">
      <tokenizer name="standard"/>
      <filter name="synonymGraph" synonyms="synonyms.txt" ignoreCase="true"/>
      <filter name="stop" words="lang/stopwords_en.txt" ignoreCase="true"/>
      <filter name="lowercase"/>
      <filter name="englishPossessive"/>
      <filter name="keywordMarker" protected="protwords.txt"/>
      <filter name="porterStem"/>
    </analyzer>
  </fieldType>
</schema>
