"""Calls the REST API with Python's own library: python search.py URL WORDS"""

import json
import os
import sys
from urllib.parse import urlencode
from urllib.request import Request, urlopen

url, words = sys.argv[1:]
token = os.environ.get("FIRMGRAPH_TOKEN")
request = Request(
    f"{url}/api/companies/search?{urlencode({'query': words, 'limit': 5})}",
    headers={"Authorization": f"Bearer {token}"} if token else {},
)
with urlopen(request) as reply:
    for company in json.load(reply)["items"]:
        print(company["id"], company["name"])
