"""The names in an OpenAPI document. Fields go by route and path, so schemas may be renamed."""

from tests.release.names import REQUIRED


def openapi_names(document):
    def fields(name, schema, is_request, within=()):
        yield name
        if reference := schema.get("$ref"):
            if reference not in within:
                target = document["components"]["schemas"][reference.rpartition("/")[2]]
                yield from fields(name, target, is_request, (*within, reference))
            return
        # A caller may go on sending null, but cannot depend on receiving it.
        if (kind := schema.get("type")) and (is_request or kind != "null"):
            yield *name, f"({kind})"
        values = [schema["const"]] if "const" in schema else schema.get("enum", [])
        yield from ((*name, f"={value}") for value in values)
        if is_request:
            yield from ((*name, field, REQUIRED) for field in schema.get("required", ()))
        parts = [
            *((name, s) for word in ("anyOf", "oneOf", "allOf") for s in schema.get(word, ())),
            *(((*name, field), s) for field, s in schema.get("properties", {}).items()),
            *(((*name, "[]"), s) for s in (schema.get("items"), *schema.get("prefixItems", ()))),
            ((*name, "*"), schema.get("additionalProperties")),
        ]
        for inner, part in parts:
            if isinstance(part, dict):
                yield from fields(inner, part, is_request, within)

    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route = f"route {method.upper()} {path}"
            for parameter in operation.get("parameters", ()):
                name = (route, f"{parameter['in']} {parameter['name']}")
                yield from fields(name, parameter["schema"], True)
                if parameter.get("required"):
                    yield *name, REQUIRED
            body = operation.get("requestBody", {})
            if body.get("required"):
                yield route, "request", REQUIRED
            for media_type, content in body.get("content", {}).items():
                yield route, "request", f"({media_type})"
                yield from fields((route, "request"), content["schema"], True)
            for status, response in operation["responses"].items():
                yield route, "status", status
                name = (route, "response" if status.startswith("2") else "error")
                for media_type, content in response.get("content", {}).items():
                    yield *name, f"({media_type})"
                    yield from fields(name, content.get("schema", {}), False)
