"""Checks what can be checked of deploy/ without an engine: check_deployment.py DIR."""

import pathlib
import re
import sys

import yaml

folder = pathlib.Path(sys.argv[1])
parts = re.split(r"^FROM \S+ AS (\S+)$", (folder / "Dockerfile").read_text(), 0, re.M)
stages = dict(zip(parts[1::2], parts[2::2]))
for target in ("station", "flink", "flink-cuda"):
    assert re.findall(r"^USER (\S+)", stages[target], re.M)[-1] != "root"

compose = yaml.safe_load((folder / "compose.yml").read_text())
for name, service in compose["services"].items():
    assert "image" in service or service["build"]["target"] in stages, name
    assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
    assert set(service.get("depends_on", [])) <= set(compose["services"]), name
    for source in (volume.split(":")[0] for volume in service["volumes"]):
        assert source in compose["volumes"] or (folder / source).exists(), source

spec = yaml.safe_load((folder / "flink-deployment.yml").read_text())["spec"]
assert spec["job"]["jarURI"].removeprefix("local://") in stages["flink"]
container = spec["taskManager"]["podTemplate"]["spec"]["containers"][0]
assert container["resources"]["limits"]["nvidia.com/gpu"] > 0
