"""Checks the packed packages, and the list of the dependencies' licences. Usage: packages.py PACKAGES_FOLDER"""
import json
import re
import sys
import xml.etree.ElementTree as ElementTree
import zipfile
from fnmatch import fnmatchcase
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def package_faults(path):
    """A package has a readme, and asks for the exact version of each of ours that it depends on."""
    with zipfile.ZipFile(path) as package:
        files = package.namelist()
        nuspec = ElementTree.fromstring(package.read(next(name for name in files if name.endswith(".nuspec"))))
    if nuspec.findtext(".//{*}readme") not in files:
        yield f"{path.name} has no readme"
    exact = f"[{nuspec.findtext('.//{*}version')}]"
    for dependency in nuspec.iterfind(".//{*}dependency"):
        if dependency.get("id").startswith("DdrocSwarm.") and dependency.get("version") != exact:
            yield f"{path.name} accepts {dependency.get('id')} {dependency.get('version')}, and not only {exact}"


def listed_licences():
    """Each pattern of package names in the manual, with its licence."""
    for row in (ROOT / "docs/dependencies.md").read_text(encoding="utf-8").splitlines():
        if row.startswith("| `"):
            names, licence = row.split("|")[1:3]
            for pattern in re.findall("`(.+?)`", names):
                yield pattern, licence.strip()


def licence_faults():
    """Everything that the tool restores is listed, under the licence that it declares."""
    assets = json.loads((ROOT / "src/DdrocSwarm.Cli/obj/project.assets.json").read_text(encoding="utf-8"))
    cache = Path(assets["project"]["restore"]["packagesPath"])
    listed = list(listed_licences())
    for key, library in assets["libraries"].items():
        if library["type"] != "package":
            continue
        name = key.split("/")[0]
        licences = [licence for pattern, licence in listed if fnmatchcase(name, pattern)]
        declared = ElementTree.parse(next((cache / library["path"]).glob("*.nuspec"))).find(".//{*}license")
        if not licences:
            yield f"docs/dependencies.md does not list {name}"
        # A licence that comes as a file or a link has to be read by a person.
        elif declared is not None and declared.get("type") == "expression" and declared.text not in licences:
            yield f"docs/dependencies.md lists {name} under {licences[0]}, and it declares {declared.text}"


def main():
    packages = sorted(Path(sys.argv[1]).glob("*.nupkg"))
    faults = [] if packages else [f"There is no package in {sys.argv[1]}"]
    for package in packages:
        faults.extend(package_faults(package))
    faults.extend(licence_faults())
    print("\n".join(faults) or f"{len(packages)} packages and the list of licences are in order")
    return 1 if faults else 0


sys.exit(main())
