"""Prints a line for each report on standard input that does not fit the schema. Here a field that it does not name is a fault."""

import json
import sys
from pathlib import Path

import jsonschema


def closed(part):
    return {"additionalProperties": False, **part} if part.get("type") == "object" else part


schema = json.loads((Path(__file__).resolve().parents[2] / "docs/report.schema.json").read_text(), object_hook=closed)
jsonschema.Draft202012Validator.check_schema(schema)
for line in sys.stdin.buffer:
    if fault := jsonschema.exceptions.best_match(jsonschema.Draft202012Validator(schema).iter_errors(json.loads(line))):
        print(f"{fault.message[:200]} in {line[:300]}")
