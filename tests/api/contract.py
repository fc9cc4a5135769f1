"""Calls every route of a real server, and holds the requests and answers against the OpenAPI
document and the JSON Schemas that this server gives out: contract.py PROGRAM."""
import json
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import parse_qsl, urljoin, urlsplit

import jsonschema
import yaml
from serving import Client, serving

ROOT = Path(__file__).resolve().parents[2]
BASE = "https://tactus.invalid/openapi.yaml"
METHODS = ("get", "post", "delete")


def references(value):
    """The objects that have a $ref."""
    if isinstance(value, dict) and isinstance(value.get("$ref"), str):
        yield value
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    for part in parts:
        yield from references(part)


class Contract:
    """The document with its schemas, all held in memory: nothing is ever fetched by its URL."""

    def __init__(self, client):
        self.document = yaml.safe_load(client.send("GET", "/openapi.yaml")[1])
        self.files = {BASE: self.document}
        for path in (ROOT / "schema").glob("*.schema.json"):
            schema = client.call("GET", f"/schema/{path.name}")
            jsonschema.Draft202012Validator.check_schema(schema)
            self.files[urljoin(BASE, f"schema/{path.name}")] = schema
        for url, file in self.files.items():
            for reference in references(file):
                reference["$ref"] = urljoin(url, reference["$ref"])
                self.follow(reference)

    def resolver(self):
        def refuse(url):
            raise LookupError(f"the server does not carry {url}")
        return jsonschema.RefResolver(BASE, self.document, store=self.files,
                                      handlers={"http": refuse, "https": refuse})

    def follow(self, part):
        return self.resolver().resolve(part["$ref"])[1] if "$ref" in part else part

    def validator(self, schema):
        return jsonschema.Draft202012Validator(schema, resolver=self.resolver())

    def parts(self, schema, value):
        """The schemas that apply to the value itself."""
        if not isinstance(schema, dict):
            return
        yield schema
        if "$ref" in schema:
            yield from self.parts(self.follow(schema), value)
        branches = [schema[key] for key in ("then", "else") if key in schema]
        listed = schema.get("allOf", []) + schema.get("anyOf", []) + schema.get("oneOf", [])
        for part in listed + branches:
            if self.validator(part).is_valid(value):
                yield from self.parts(part, value)

    def undocumented(self, schemas, value, path=""):
        """The document leaves objects open for later versions, so validation would miss these."""
        parts = [part for schema in schemas for part in self.parts(schema, value)]
        is_free = parts and not any("properties" in part or "items" in part for part in parts)
        if is_free or any(part.get("additionalProperties") for part in parts):
            return
        for item in value if isinstance(value, list) else ():
            yield from self.undocumented([part["items"] for part in parts if "items" in part],
                                         item, path)
        for key, member in value.items() if isinstance(value, dict) else ():
            known = [part["properties"][key] for part in parts if key in part.get("properties", {})]
            place = f"{path}/{key}"
            yield from self.undocumented(known, member, place) if known else [place]

    def check(self, content, media_type, text):
        schema = (content.get(media_type) or content["*/*"])["schema"]
        if media_type.endswith("json"):
            value = json.loads(text)
            self.validator(schema).validate(value)
            assert not (extra := list(self.undocumented([schema], value))), f"undocumented: {extra}"

    def operations(self):
        return {(method, path) for path, item in self.document["paths"].items()
                for method in METHODS if method in item}

    def template(self, path):
        return next(known for known in self.document["paths"]
                    if re.fullmatch(re.sub("{.*}", "[^/]+", known), path))


class CheckingClient(Client):
    def __init__(self, client):
        super().__init__(client.port)
        self.contract, self.succeeded = Contract(client), set()

    def send(self, method, path, body=None, content_type="application/json"):
        response, text = super().send(method, path, body, content_type)
        contract, url = self.contract, urlsplit(path)
        template = contract.template(url.path)
        operation = contract.document["paths"][template][method.lower()]
        names = {contract.follow(parameter)["name"]
                 for parameter in operation.get("parameters", [])}
        try:
            assert names >= dict(parse_qsl(url.query)).keys(), "an undocumented parameter"
            self.check_answer(operation["responses"], response, text)
            if response.status < 300 and body is not None:
                contract.check(contract.follow(operation["requestBody"])["content"],
                               content_type, body)
        except (AssertionError, KeyError, jsonschema.ValidationError) as fault:
            sys.exit(f"{method} {path} gave {response.status} {text[:2000]}\n"
                     f"This breaks the contract: {fault}")
        if response.status < 300:
            self.succeeded.add((method.lower(), template))
        return response, text

    def check_answer(self, responses, response, text):
        described = self.contract.follow(responses.get(str(response.status), responses["default"]))
        headers = described.get("headers", {})
        assert all(response.getheader(name) for name in headers), "a header is missing"
        if "content" in described:
            self.contract.check(described["content"],
                                response.getheader("Content-Type").split(";")[0], text)
        else:
            assert not text

    def refused(self, status, method, path, body=None):
        response, text = self.send(method, path, body and body.encode())
        assert response.status == status, f"{method} {path} gave {response.status} {text}"


def case(name):
    return json.loads((ROOT / f"tests/cases/{name}.json").read_text())


def play(client, name):
    content = case(name)
    job = client.finish_job({key: content[key] for key in ("specification", "purpose")})
    path = f"/v1/strategies/{job['strategy']}"
    for view in ("", "/product", "/tester", "/tester?format=dot",
                 "/tester?around=0&radius=1&limit=1", "/ranks", "/rules", "/sources", "/export"):
        client.send("GET", path + view)
    for row in content["traces"]:
        client.call("POST", f"{path}/verdict", {"trace": row["trace"], "tolerance": 0.01})
        standing = client.call("POST", f"{path}/move", {"trace": row["trace"]})
        if "state" in standing:
            client.call("POST", f"{path}/move", {"state": standing["state"]})
    return job


def use_documents(client):
    file = (ROOT / "examples/level-crossing/model.xml").read_bytes()
    client.send("POST", "/v1/outline", file, "application/xml")
    raw = json.loads(client.send("POST", "/v1/specifications?inputs=approach,leave"
                                 "&outputs=lowered,raised&environment=Train",
                                 file, "application/xml")[1])
    client.call("GET", f"/v1/specifications/{raw['id']}?form=instantiated")
    client.send("POST", f"/v1/specifications/{raw['id']}/verdict?ignore_unknown=true&with_trace",
                b"time,event\n0,Approach\n1,raised\n", "text/csv")
    client.call("POST", "/v1/validate?form=instantiated",
                {"specification": raw["id"], "purpose": {"reach": "no"}})
    for item in client.call("GET", "/v1/examples")["items"]:
        example = client.call("GET", f"/v1/examples/{item['id']}")
        ids = {key: client.call("POST", f"/v1/{key}s", example[key])["id"]
               for key in ("specification", "purpose")}
        client.call("POST", "/v1/validate", ids)
    client.finish_job(ids | {"limits": {"seconds": 60, "memory_mb": 500, "tester_clocks": 4}})


def use_jobs(client):
    specification = case("conveyor")["specification"]
    for more in ({"check": True}, {"check": True, "limits": {"memory_mb": 0.001}},
                 {"cover": "locations"}):
        job = client.finish_job({"specification": specification} | more)
        client.call("GET", f"/v1/jobs/{job['id']}/sources")
    exported = client.call("GET", f"/v1/suites/{job['suite']}/export")
    client.call("POST", "/v1/imports", exported)
    client.call("POST", f"/v1/jobs/{job['id']}/cancel")


def use_faults(client: CheckingClient) -> None:
    door = client.call("GET", "/v1/examples/door")["specification"]
    job = client.finish_job({"specification": door, "cover": "faults", "tolerance": "20ms"})
    client.call("GET", f"/v1/suites/{job['suite']}/export")
    first = client.call("GET", f"/v1/suites/{job['suite']}")["strategies"][0]
    for view in ("", "/product", "/tester?format=dot", "/ranks", "/rules"):
        client.send("GET", f"/v1/strategies/{first}{view}")
    slow = json.loads(json.dumps(door).replace("x <= 4", "x <= 5"))
    for model, conforms in ((door, True), (slow, False)):
        job = client.finish_job({"specification": door, "model": model})
        assert job["conforms"] is conforms
    assert client.call("GET", f"/v1/jobs/{job['id']}/sources")["model"] == slow


def use_run(client, strategy):
    run = client.call("POST", "/v1/runs", {"strategy": strategy})
    steps = f"/v1/runs/{run['id']}/steps"
    client.call("POST", steps, {"step": 0, "delay": "1.5", "action": "waste"})
    client.refused(409, "POST", steps, '{"step": 7}')
    client.refused(422, "POST", steps, '{"step": 1, "action": "wast"}')
    client.refused(400, "POST", steps, '{"step": ')
    path = f"/v1/runs/{run['id']}"
    assert client.call("GET", f"{path}/simulation?wait=1")["step"] == 1
    assert client.call("POST", steps, {"step": 1, "at": 2, "action": "past"})["verdict"] == "fail"
    request = {"specification": client.call("GET", f"{path}/sources")["specification"],
               "trace": client.call("GET", path)["trace"]}
    assert client.call("GET", f"{path}/snapshot") == client.call("POST", "/v1/snapshot", request)


def main():
    with (tempfile.TemporaryDirectory() as folder,
          serving(Path(sys.argv[1]), Path(folder) / "db") as plain):
        client = CheckingClient(plain)
        use_run(client, play(client, "conveyor")["strategy"])
        for name in ("network", "narrow-window", "not-determinizable", "unreachable"):
            play(client, name)
        use_documents(client)
        use_jobs(client)
        use_faults(client)
        for collection in ("specifications", "purposes", "jobs", "suites", "strategies", "runs"):
            first = client.call("GET", f"/v1/{collection}?limit=50")["items"][0]
            path = f"/v1/{collection}/{first['id']}"
            client.call("GET", path)
            client.call("DELETE", path)
            client.refused(404, "GET", path)
        linked = re.search(r'"/?(console/[^"]+)"', client.send("GET", "/")[1].decode())[1]
        for path in ("/healthz", "/metrics", "/openapi.yaml", "/schema/trace.schema.json",
                     f"/{linked}"):
            client.send("GET", path)
        untried = client.contract.operations() - client.succeeded
        assert not untried, f"never succeeded: {untried}"


if __name__ == "__main__":
    main()
