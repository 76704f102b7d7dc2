"""Packages on a server that takes 50 ms longer over each request."""

import filecmp
import json
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

import measure
import sealing
import servers
import workloads
from measure import Command
from sections import MOST_CATALOGUE_MEGABYTES, Bench
from servers import Relay
from tables import Row, Table, at_least, at_most, duration, megabytes

# 120 props of five files each, and their root. The textures are too large to be fetched whole for a look.
PROPS, TEXTURE_BYTES = 120, 100_000
FEWEST_TIMES_SERIAL, MOST_PERCENT_OF_CRATE = 10, 5
PACKAGES, ROUNDS = 1000, 3
# As many as usdreach keeps going.
TRANSFERS = 48


def remote(bench: Bench) -> Iterator[Table]:
    with tempfile.TemporaryDirectory(dir=bench.cache.folder) as temporary:
        buckets = Path(temporary, "buckets")
        package = buckets / "assets/props"
        package.mkdir(parents=True)
        contents = workloads.props(package, PROPS, TEXTURE_BYTES, Random(1))
        sealing.seal(bench.usdreach.binary, package, contents.needed[0])
        sealing.link_copy(bench.cache.package("big-crate").folder, buckets / "assets/big-crate")
        with servers.s3(buckets) as s3, servers.web(buckets) as web:
            tops = {"S3": ("s3://assets", s3), "nginx": (f"{web.url}/assets", web)}
            yield checking(bench, tops, len(contents.needed))
            yield auditing(bench, tops, buckets / "assets/big-crate")
            yield cataloguing(bench, s3, buckets)
            yield pulling(bench, s3, package, Path(temporary, "pulled"))


def ours(bench: Bench, *words: str, says: str) -> Command:
    return Command((str(bench.usdreach.binary), *words, "--no-config"), bench.cache.folder, lambda text: says in text)


def checking(bench: Bench, tops: dict[str, tuple[str, Relay]], files: int) -> Table:
    def row(name: str, top: str, relay: Relay) -> Row:
        command = ours(bench, "check", f"{top}/props/", says=f"no errors. {files} of {files} files")
        (timing,) = measure.race([command], min(bench.rounds, ROUNDS))
        relay.reset()
        measure.run(command)
        # The fewest requests that could read each file, with no time for anything else.
        ratio = files * servers.DELAY / timing.wall
        return [
            name,
            f"{relay.requests:,}",
            duration(timing.wall),
            f"{ratio:.1f}",
            at_least(ratio, FEWEST_TIMES_SERIAL),
        ]

    head = ["Server", "Requests", "Time", "Times as fast as one request a file, in turn", "Target"]
    return Table(f"`check` of {files} files on a server", head, [row(name, *top) for name, top in tops.items()])


def auditing(bench: Bench, tops: dict[str, tuple[str, Relay]], folder: Path) -> Table:
    size = sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())

    def row(name: str, top: str, relay: Relay) -> Row:
        relay.reset()
        timing = measure.run(ours(bench, "audit", f"{top}/big-crate/", says="no errors. 101 of 101 files"))
        percent = 100 * relay.sent / size
        cells = [f"{relay.requests:,}", duration(timing.wall), f"{relay.sent / 1e6:.2f} MB", f"{percent:.2f}%"]
        return [name, *cells, at_most(percent, MOST_PERCENT_OF_CRATE, "%")]

    head = ["Server", "Requests", "Time", "Downloaded", f"Of {megabytes(size / 1e6)}", "Target"]
    return Table("`audit` of big-crate on a server", head, [row(name, *top) for name, top in tops.items()])


def cataloguing(bench: Bench, s3: Relay, buckets: Path) -> Table:
    def all_pass(text: str) -> bool:
        return [package["verdict"] for package in map(json.loads, text.splitlines())] == ["pass"] * PACKAGES

    def row(bucket: str) -> Row:
        files = [file for file in (buckets / bucket).rglob("*") if file.is_file()]
        argv = (str(bench.usdreach.binary), "check", f"s3://{bucket}", "--no-config", "--format=ndjson")
        s3.reset()
        peak = measure.peak_megabytes(Command(argv, buckets, all_pass), 1)
        size, pages = megabytes(sum(file.stat().st_size for file in files) / 1e6), -(-len(files) // 1000)
        listed = [f"{s3.listings}", at_most(s3.listings, pages)]
        return [size, f"{s3.requests:,}", *listed, megabytes(peak), at_most(peak, MOST_CATALOGUE_MEGABYTES, " MB")]

    for bucket in ("light", "heavy"):
        sealing.link_copy(bench.cache.catalogue(PACKAGES).folder, buckets / bucket)
    # The packages share one larger texture on disk, which the server sends to each.
    texture = buckets.parent / "texture"
    texture.write_bytes(Random(1).randbytes(1_000_000))
    for package in (buckets / "heavy").glob("*/*"):
        (package / "tex/color.png").unlink()
        (package / "tex/color.png").hardlink_to(texture)
        (package / sealing.DEFINITION).unlink()
        shutil.rmtree(package / sealing.BOM.parent)
        sealing.seal(bench.usdreach.binary, package, workloads.ROOT)
    head = ["Size", "Requests", "Pages listed", "Target", "Peak memory", "Target"]
    return Table(f"`check` of {PACKAGES:,} packages in a bucket", head, [row("light"), row("heavy")])


def pulling(bench: Bench, s3: Relay, package: Path, to: Path) -> Table:
    names = [str(file.relative_to(package)) for file in package.rglob("*") if file.is_file()]

    def row(name: str, command: Command, rounds: int) -> Row:
        walls = []
        for _ in range(min(bench.rounds, rounds)):
            s3.reset()
            walls.append(measure.run(command).wall)
            if filecmp.cmpfiles(package, to, names, shallow=False)[0] != names:
                sys.exit(f"{name} did not bring every file.")
            shutil.rmtree(to)
        return [name, f"{s3.requests:,}", duration(statistics.median(walls))]

    def rclone(*flags: str) -> Command:
        argv = (servers.find("rclone"), "copy", ":s3:assets/props", str(to), *flags)
        return Command(argv, package, lambda text: "ERROR" not in text)

    tuned = f"--transfers {TRANSFERS} --fast-list --use-server-modtime --s3-no-head-object"
    rows = [
        row("`usdreach pull`", ours(bench, "pull", "s3://assets/props", "--to", str(to), says="PASS"), ROUNDS),
        row("`rclone copy`", rclone(), 1),
        row(f"`rclone copy {tuned}`", rclone(*tuned.split()), ROUNDS),
    ]
    return Table(f"Downloading those {len(names)} files from S3", ["Command", "Requests", "Time"], rows)
