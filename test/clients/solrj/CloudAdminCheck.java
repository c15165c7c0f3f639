import java.util.*;
import org.apache.solr.client.solrj.*;
import org.apache.solr.client.solrj.impl.*;
import org.apache.solr.client.solrj.request.*;
import org.apache.solr.client.solrj.response.*;
import org.apache.solr.common.*;

/** Usage: CloudAdminCheck.java URL,URL... Prints "admin STEP: what it saw". */
public class CloudAdminCheck {
  interface Step {
    Object run() throws Exception;
  }

  static SolrClient client;

  static void report(String name, Step step) {
    Object seen;
    try {
      seen = step.run();
    } catch (SolrException error) {
      seen = "refused " + error.code();
    } catch (Exception error) {
      seen = error.toString().replace('\n', ' ');
    }
    System.out.println("admin " + name + ": " + seen);
  }

  static boolean succeeds(CollectionAdminRequest<CollectionAdminResponse> request) throws Exception {
    CollectionAdminResponse response = request.process(client);
    return response.isSuccess()
        && response.getCollectionNodesStatus().values().stream().allMatch(header -> header.get("status") == 0);
  }

  static long count(String collection) throws Exception {
    return client.query(collection, new SolrQuery("*:*")).getResults().getNumFound();
  }

  static void add(String collection, String... ids) throws Exception {
    client.add(collection, Arrays.stream(ids).map(id -> new SolrInputDocument("id", id)).toList());
    client.commit(collection);
  }

  static void check() {
    report("configset", () -> {
      new ConfigSetAdminRequest.Create().setConfigSetName("set").setBaseConfigSetName("_default").process(client);
      return new ConfigSetAdminRequest.List().process(client).getConfigSets().contains("set");
    });
    report("create", () ->
        CollectionAdminRequest.createCollection("one", "set", 2, 1).process(client).getCollectionCoresStatus().size());
    report("twice", () -> succeeds(CollectionAdminRequest.createCollection("one", "set", 1, 1)));
    report("async", () -> CollectionAdminRequest.createCollection("two", "set", 1, 1).processAndWait(client, 60));
    report("failed", () -> CollectionAdminRequest.deleteCollection("none").processAndWait(client, 60));
    report("list", () -> CollectionAdminRequest.listCollections(client).containsAll(List.of("one", "two")));
    report("reload", () -> succeeds(CollectionAdminRequest.reloadCollection("one")));
    report("alias", () -> {
      add("one", "a!1", "a!2", "b!1", "c!1");
      CollectionAdminRequest.createAlias("both", "one,two").process(client);
      String seen = new CollectionAdminRequest.ListAliases().process(client).getAliasesAsLists() + " " + count("both");
      CollectionAdminRequest.deleteAlias("both").process(client);
      return seen;
    });
    report("replicas", () -> succeeds(CollectionAdminRequest.addReplicaToShard("one", "shard1"))
        && succeeds(CollectionAdminRequest.deleteReplicasFromShard("one", "shard1", 1)));
    report("split", () -> {
      boolean isDone = succeeds(CollectionAdminRequest.splitShard("one").setShardName("shard1"))
          && succeeds(CollectionAdminRequest.deleteShard("one", "shard1"));
      add("one", "d", "e", "f", "g");
      return isDone + " " + count("one");
    });
    report("migrate", () -> succeeds(CollectionAdminRequest.migrateData("one", "two", "a!")) + " " + count("two"));
    report("implicit", () -> {
      CollectionAdminRequest.createCollectionWithImplicitRouter("named", "set", "north", 1).process(client);
      boolean isDone = succeeds(CollectionAdminRequest.createShard("named", "south"));
      client.add("named", new SolrInputDocument("id", "s", "_route_", "south"));
      client.commit("named");
      return isDone + " " + client.query("named", new SolrQuery("q", "*:*", "shards", "south")).getResults().size();
    });
    report("delete", () -> succeeds(CollectionAdminRequest.deleteCollection("two")));
  }

  public static void main(String[] args) throws Exception {
    try (SolrClient opened = new CloudSolrClient.Builder(List.of(args[0].split(","))).build()) {
      client = opened;
      check();
    }
  }
}
