#!/usr/bin/env python3
"""Check a catalogue on a Dask cluster, and merge the results into one report.

    python dask_catalogue.py catalogue/props catalogue/robots
    python dask_catalogue.py s3://assets/props s3://assets/robots
    python dask_catalogue.py --scheduler tcp://HOST:8786 @packages.txt

Each PATH is one task: a package, or a folder of packages, on disk or at a URL. Every worker needs usdreach, and must
see the files under the same absolute paths, or have its own credentials for the server.
Exits as usdreach does: 0 pass, 1 fail, 2 bad usage, 3 incomplete.
"""

import argparse
import os
import sys
import traceback
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from distributed import Client, LocalCluster

import usdreach

EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}
DUPLICATE = "package-id-duplicate"
MANIFESTS = {"simready": "com.nvidia.simready.packaging.json", "luma": "package.json"}


def check_catalogue(client: Client, paths: Sequence[str], config: str | None = None) -> usdreach.Report:
    # Workers stand in other folders, so neither a relative path nor the nearest usdreach.toml means the same there.
    futures = [
        client.submit(
            usdreach.check,
            path if "://" in path else os.path.abspath(path),
            config=os.path.abspath(config) if config else None,
            no_config=not config,
            jobs=0 if "://" in path else 1,  # Dask fills the cores, but not the time spent waiting for a server
            pure=False,  # files change, so no earlier result may stand in
        )
        for path in paths
    ]
    return merge(client.gather(futures))


def merge(reports: Iterable[usdreach.Report]) -> usdreach.Report:
    """Join reports, and find what no single task can: ids that packages of different tasks share."""
    packages: dict[tuple[str, str], usdreach.Package] = {}
    first_with_id: dict[str, str] = {}
    for package in (package for report in reports for package in report.packages):
        # One package named twice is not two packages with one id.
        if (package.path, package.kind) in packages:
            continue
        first = first_with_id.setdefault(fold(f"{package.id}@{package.version}"), package.path)
        is_duplicate = package.id and first != package.path
        packages[package.path, package.kind] = with_duplicate(package, first) if is_duplicate else package
    worst = max((package.verdict for package in packages.values()), key=EXIT_CODES.__getitem__)
    return usdreach.Report(schema_version=1, verdict=worst, packages=tuple(packages.values()))


def fold(text: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).casefold())


def with_duplicate(package: usdreach.Package, first: str) -> usdreach.Package:
    duplicate = usdreach.Finding(
        rule=DUPLICATE,
        spec="PKG.DEF.001",
        severity="error",
        file=MANIFESTS.get(package.kind, ""),
        target=package.id,
        message=f"the id {package.id} is also that of {first}",
        hint="Give one of them a new id, or remove the copy.",
    )
    findings = (*(finding for finding in package.findings if finding.rule != DUPLICATE), duplicate)
    return replace(package, findings=findings, verdict="fail" if package.verdict == "pass" else package.verdict)


def print_report(report: usdreach.Report) -> None:
    for package in report.packages:
        print(package.verdict.upper(), package.path)
        for finding in package.findings:
            if finding.severity != "note":
                print(f"  {finding.file or '.'}: {finding.severity}: {finding.message} [{finding.rule}]")
    verdicts = [package.verdict for package in report.packages if not package.strays]
    print(f"{report.verdict.upper()}: {verdicts.count('pass')} of {len(verdicts)} packages pass.")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter, fromfile_prefix_chars="@"
    )
    parser.add_argument("paths", nargs="+", metavar="PATH", help="@FILE reads paths from FILE, one a line")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="the cluster to use (default: a new local one)")
    parser.add_argument("--config", metavar="FILE", help="a usdreach.toml (default: none)")
    args = parser.parse_args()
    # A blank line in a list would otherwise stand for the working directory.
    if not (paths := [path for path in args.paths if path]):
        parser.error("no path given")
    try:
        if args.scheduler:
            with Client(args.scheduler) as client:
                report = check_catalogue(client, paths, args.config)
        else:
            with LocalCluster(host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
                report = check_catalogue(client, paths, args.config)
    except usdreach.UsageError as error:
        parser.error(str(error))
    except Exception:  # a lost worker or scheduler: some package has no verdict
        traceback.print_exc()
        return EXIT_CODES["incomplete"]
    print_report(report)
    return EXIT_CODES[report.verdict]


if __name__ == "__main__":
    sys.exit(main())
