"""Usage: pysolr_check.py CORE_URL. Prints "pysolr STEP: what it saw" for each step."""
import sys

import pysolr

solr = pysolr.Solr(sys.argv[1])


def report(step, *seen):
    print(f"pysolr {step}:", *seen)


def ids(query):
    return [document["id"] for document in solr.search(query, sort="id asc")]


solr.add(
    [
        {"id": "a", "text": "wool scarf", "colour_s": "red", "stock_i": 1},
        {"id": "b", "text": "wool café hat", "colour_s": "red", "stock_i": 2},
        {"id": "c", "text": "linen shirt", "colour_s": "blue", "stock_i": 3},
    ],
    commit=True,
)
report("index", *ids("*:*"))

# pysolr posts a query that is this long as a form.
report("search", *ids("café" + " absent" * 200))

counts = solr.search("*:*", facet="on", **{"facet.field": "colour_s"}).facets["facet_fields"]["colour_s"]
report("facet", *(f"{colour}={count}" for colour, count in zip(counts[::2], counts[1::2])))

solr.add([{"id": "a", "stock_i": 4}], fieldUpdates={"stock_i": "inc"}, commit=True)
changed = solr.search("id:a").docs[0]
report("update", changed["stock_i"], changed["colour_s"])

solr.delete(id="a", commit=False)
solr.delete(q="colour_s:blue", commit=True)
report("delete", *ids("*:*"))

try:
    report("error", *ids("nope:1"))
except pysolr.SolrError as error:
    report("error", 400 if "HTTP 400" in str(error) else error, str("nope" in str(error)).lower())
