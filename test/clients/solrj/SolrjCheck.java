import java.util.*;
import org.apache.solr.client.solrj.*;
import org.apache.solr.client.solrj.impl.*;
import org.apache.solr.client.solrj.request.*;
import org.apache.solr.client.solrj.request.schema.SchemaRequest;
import org.apache.solr.client.solrj.response.*;
import org.apache.solr.common.*;

/** Usage: SolrjCheck.java URL CLIENT... Each client uses the core of its name, and prints "CLIENT STEP: what it saw". */
@SuppressWarnings("deprecation")
public class SolrjCheck {
  interface Step {
    Object run() throws Exception;
  }

  static SolrClient open(String name, String url) {
    return switch (name) {
      case "http1" -> new HttpSolrClient.Builder(url).allowCompression(true).build();
      case "http2" -> new Http2SolrClient.Builder(url).build();
      case "jdk" -> new HttpJdkSolrClient.Builder(url).build();
      case "xml" -> new HttpSolrClient.Builder(url)
          .withRequestWriter(new RequestWriter())
          .withResponseParser(new XMLResponseParser())
          .build();
      case "cloud" -> new CloudSolrClient.Builder(List.of(url.split(","))).build();
      default -> throw new IllegalArgumentException(name);
    };
  }

  static SolrInputDocument product(String id, String text, String colour, int stock) {
    SolrInputDocument document = new SolrInputDocument("id", id, "text", text, "colour_s", colour);
    document.addField("stock_i", stock);
    document.addField("added_dt", new Date(86_400_000L * stock));
    return document;
  }

  static void report(String client, String name, Step step) {
    Object seen;
    try {
      seen = step.run();
    } catch (Exception error) {
      seen = error.toString().replace('\n', ' ');
    }
    System.out.println(client + " " + name + ": " + seen);
  }

  static String ids(SolrClient client, String core, String query) throws Exception {
    SolrQuery search = new SolrQuery(query).setSort("id", SolrQuery.ORDER.asc);
    SolrDocumentList found = client.query(core, search, SolrRequest.METHOD.POST).getResults();
    return String.join(" ", found.stream().map(document -> (String) document.get("id")).toList());
  }

  static void check(String core, SolrClient client, String url) {
    report(core, "index", () -> {
      client.add(core, List.of(product("a", "wool scarf", "red", 1), product("b", "wool caf\u00e9 hat", "red", 2)));
      client.add(core, product("c", "linen shirt", "blue", 3));
      client.commit(core);
      return ids(client, core, "*:*");
    });
    report(core, "search", () -> ids(client, core, "caf\u00e9"));
    report(core, "facet", () -> {
      FacetField colours = client.query(core, new SolrQuery("*:*").addFacetField("colour_s")).getFacetField("colour_s");
      return String.join(" ", colours.getValues().stream().map(one -> one.getName() + "=" + one.getCount()).toList());
    });
    report(core, "update", () -> {
      SolrInputDocument change = new SolrInputDocument("id", "a");
      change.addField("stock_i", Map.of("inc", 4));
      client.add(core, change);
      client.commit(core);
      SolrDocument document = client.getById(core, "a");
      return (Integer) document.get("stock_i") + " " + document.get("colour_s");
    });
    report(core, "delete", () -> {
      client.deleteById(core, "a");
      client.deleteByQuery(core, "colour_s:blue");
      client.commit(core);
      return ids(client, core, "*:*");
    });
    report(core, "error", () -> {
      try {
        return ids(client, core, "nope:1");
      } catch (SolrException error) {
        return error.code() + " " + error.getMessage().contains("nope");
      }
    });
    report(core, "admin", () -> {
      LukeRequest luke = new LukeRequest();
      luke.addField("colour_s");
      LukeResponse index = luke.process(client, core);
      return client.ping(core).getStatus()
          + " " + index.getNumDocs()
          + " " + index.getFieldInfo("colour_s").getTopTerms().getName(0)
          + " " + CoreAdminRequest.getStatus(core, client).getCoreStatus(core).get("name").equals(core)
          + " " + new SchemaRequest.UniqueKey().process(client, core).getUniqueKey();
    });
    report(core, "stream", () -> {
      try (Http2SolrClient carrier = new Http2SolrClient.Builder(url).useHttp1_1(!core.equals("http2")).build();
          ConcurrentUpdateHttp2SolrClient bulk = new ConcurrentUpdateHttp2SolrClient.Builder(url, carrier).build()) {
        for (int i = 0; i < 3000; i++) bulk.add(core, product("bulk" + i, "filler ".repeat(200), "grey", i));
        bulk.blockUntilFinished();
      }
      client.commit(core);
      return client.query(core, new SolrQuery("filler").setRows(5000)).getResults().size();
    });
  }

  public static void main(String[] args) throws Exception {
    for (String name : Arrays.copyOfRange(args, 1, args.length)) {
      try (SolrClient client = open(name, args[0])) {
        check(name, client, args[0].split(",")[0]);
      }
    }
  }
}
