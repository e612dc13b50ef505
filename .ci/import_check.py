#!/usr/bin/python3
"""Compare fddas import with h5py and Octave, and follow the recipes and the snippet of the docs.

    import_check.py 'dotnet out/fddas.dll' [--wide]

--wide tries far more HDF5 layouts, and takes minutes.
"""
import itertools
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py  # type: ignore
import numpy as np
import scipy.io  # type: ignore
from numpy.typing import NDArray

Array = NDArray[Any]
Options = dict[str, Any]

FDDAS = shlex.split(sys.argv[1])
WIDE = "--wide" in sys.argv
ROOT = Path(__file__).resolve().parent.parent
RANDOM = np.random.default_rng(3)
FILTERS: list[Options] = [
    {}, {"compression": "lzf"}, {"compression": "lzf", "shuffle": True, "fletcher32": True},
    {"compression": "gzip", "shuffle": True},
]


def run(*words: object, folder: Path | None = None, expect: int = 0) -> str:
    command = [str(word) for word in words]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == expect, f"{shlex.join(command)} gave {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def octave(script: str, folder: Path) -> None:
    run("octave-cli", "--quiet", "--norc", "--no-history", "--eval", script, folder=folder)


def channels(scenario: Path, side: str) -> Array:
    users = json.loads(scenario.read_text())[side]["users"]
    return np.array([np.array(user["channel"]["re"]) + 1j * np.array(user["channel"]["im"]) for user in users])


def imported(path: Path, array: str) -> list[Array]:
    """The downlink channels of each drop."""
    out = Path(tempfile.mkdtemp(dir=path.parent)) / "out"
    run(*FDDAS, "import", path, "--hd", array, "--convention", "paper", "--hu", "none", "--hsi", "zero", "--out", out)
    return [channels(drop, "downlink") for drop in sorted(out.iterdir())]


def noise(*shape: int) -> Array:
    return np.array(RANDOM.normal(size=shape) + 1j * RANDOM.normal(size=shape))


def compare_datasets(folder: Path, libver: str, shape: tuple[int, ...], variants: list[Options]) -> int:
    """Makes each variant a cell of one MAT v7.3 file, so that one command reads them all."""
    path = folder / "cells.mat"
    with h5py.File(path, "w", libver=libver, userblock_size=512) as file:
        datasets = [make_dataset(file, f"#refs#/{i}", shape, dict(options)) for i, options in enumerate(variants)]
        file.create_dataset("C", data=[[dataset.ref for dataset in datasets]], dtype=h5py.ref_dtype)
    with open(path, "r+b") as header:
        header.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

    drops = imported(path, f"C{{drop}}[{'antenna,' * (len(shape) - 1)}user]")
    with h5py.File(path) as file:
        for i, (drop, options) in enumerate(zip(drops, variants, strict=True)):
            expected = file[f"#refs#/{i}"][()].T.reshape(-1, shape[0]).T
            np.testing.assert_array_equal(drop, expected, err_msg=f"{libver} {shape} {options}")
    return len(variants)


def make_dataset(file: Any, name: str, shape: tuple[int, ...], options: Options) -> Any:
    """Half the rows are constant, so that LZF packs some chunks and skips others."""
    values = 100 * noise(*shape)
    values[::2] = values.flat[0]
    dtype = np.dtype(options.pop("dtype", "c16"))
    written = options.pop("written", ...)
    options["dcpl"] = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    if options.pop("early", False):
        options["dcpl"].set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    if options.pop("compact", False):
        options["dcpl"].set_layout(h5py.h5d.COMPACT)
    dataset = file.create_dataset(name, shape, dtype, **options)
    typed = values if dtype.kind == "c" else abs(values.real) if dtype.kind == "u" else values.real
    if written is not None:
        dataset[written] = typed.astype(dtype)[written]
    return dataset


def chunked(shape: tuple[int, ...], chunks: list[tuple[int, ...]]) -> Iterator[Options]:
    """Each axis is fixed, has room to grow, or is unlimited. That reaches each of HDF5's chunk indexes."""
    largest = itertools.product(*[(length, 2 * length + 1, None) for length in shape])
    for maxshape, chunk in itertools.product(largest, chunks):
        layout: Options = {"maxshape": maxshape, "chunks": chunk}
        others = [*FILTERS, {"early": True}, {"written": slice(1, 2), "dtype": "f8", "fillvalue": 7}]
        chosen = RANDOM.permutation(len(others))[:len(others) if WIDE else 2]
        yield from (layout | others[i] for i in chosen)


def check_hdf5(folder: Path) -> None:
    types = [order + code for order in "<>" for code in "c16 c8 f8 f4 f2 i8 i4 i2 i1 u8 u4 u2 u1".split()]
    kinds: list[Options] = [{"dtype": dtype} for dtype in [*types, "?"]]
    kinds += [{"compact": True}, {"written": None}, {"written": None, "dtype": "f4", "fillvalue": 3}]
    kinds += [{"written": None, "chunks": True}, {"dtype": "i4", "scaleoffset": 0}]
    kinds += [{"chunks": (5, 7)} | option for option in FILTERS]
    grids: dict[tuple[int, ...], list[tuple[int, ...]]] = {(5, 7): [(1, 1), (2, 3), (5, 2)], (3, 4, 5): [(2, 3, 2)]}
    if WIDE:
        grids[(5, 7)] += [(1, 7), (5, 7), (4, 4)]
        grids |= {(3, 4, 5): [(1, 1, 1), (2, 3, 2), (3, 1, 5)], (2, 3, 2, 3): [(1, 2, 1, 2)], (9,): [(1,), (4,)]}
        grids |= {(60, 90): [(1, 1), (7, 8)]}

    count = 0
    for libver, (shape, chunks) in itertools.product(("earliest", "latest"), grids.items()):
        count += compare_datasets(folder, libver, shape, [*chunked(shape, chunks), *(kinds if shape == (5, 7) else [])])

    # From 1,024 chunks on, a fixed list is split into pages.
    paged: list[Options] = [{"maxshape": (4, 600)}, {"maxshape": (None, 600)}, {"maxshape": (600, None)}]
    count += compare_datasets(folder, "latest", (3, 400), [layout | {"chunks": (1, 1)} for layout in paged])
    if WIDE:  # From 131,060 chunks on, a growing list is split into pages.
        long_list: Options = {"maxshape": (None, 1100), "chunks": (1, 1)}
        parts: list[Options] = [{}, {"compression": "lzf"}, {"written": np.s_[124:126, :500]}]
        count += compare_datasets(folder, "latest", (128, 1024), [long_list | part for part in parts])
    print(f"read     {count} HDF5 datasets as h5py does")


def check_octave(folder: Path) -> None:
    """Each kind of 3×3 matrix, in each format, against the values that Octave prints."""
    octave("""
        z = reshape(1:9, 3, 3) / 7 + 1i * magic(3) / 3;  a = real(z);  b = magic(3) > 4;
        C = {z, a, single(a), b, int8(-magic(3)), uint64(magic(3)), eye(3), diag([1i 2 3]), single(eye(3)), ...
             eye(3)(:, [2 3 1]), eye(3)([2 3 1], :), sparse(a .* b), sparse(z .* b), sparse(b), sparse(true(3)), ...
             sparse(3, 3), single(z)};
        printed = fopen('printed', 'w');
        for i = 1:numel(C), x = double(full(C{i})).'; fprintf(printed, '%.17g %.17g\\n', [real(x(:)) imag(x(:))].'); end
        fclose(printed);
        save text C;  save -v6 v6 C;  save -v7 v7 C;  C(end) = [];  save -hdf5 hdf5 C
        """, folder)
    expected = (np.loadtxt(folder / "printed") @ [1, 1j]).reshape(-1, 3, 3)
    for name in ("text", "v6", "v7", "hdf5"):
        drops = imported(folder / name, "C{drop}[user,antenna]")
        np.testing.assert_array_equal(drops, expected[:-1] if name == "hdf5" else expected, err_msg=name)
    print(f"read     {len(expected)} kinds of matrix in Octave's formats")


def check_snippet(folder: Path) -> None:
    """The snippet of docs/files.md, run as it stands, saves a policy that passes."""
    scenario = ROOT / "tests" / "Cases" / "small" / "plain.json"
    run(*FDDAS, "solve", scenario, "--out", folder / "result.mat")
    snippet = re.findall(r"```matlab\n(.*?)```", (ROOT / "docs" / "files.md").read_text(), re.DOTALL)[0]
    given = "r = load('result.mat'); W = r.beamformers.'; P = r.uplinkPowerW; s = zeros(9, 1); s(r.active + 1) = 1;\n"
    octave(given + snippet, folder)
    assert (folder / "policy.mat").read_text().startswith("# Created by Octave")
    run(*FDDAS, "check", scenario, folder / "policy.mat")
    print("judged   a policy that Octave saved by default")


def check_recipes(folder: Path) -> None:
    """Each recipe of docs/import.md, on an array laid out and scaled as that tool's is, gives back the channels."""
    h = noise(7, 2, 2, 4, 3, 5)  # rx, rx_ant, tx, tx_ant, time, subcarrier
    joined = h.reshape(7, 2, 8, 3, 5)
    per_subcarrier = 1 / np.sqrt(512)
    stations = np.empty((1, 2), dtype=object)
    for tx in range(2):
        users = np.array([[{"channel": per_subcarrier * h[rx, :, tx, :, 0]} for rx in range(7)]], dtype=object)
        stations[0, tx] = {"user": users}
    layouts = {
        "Sionna RT": {"h": h},
        "Sionna PHY": {"h": np.stack([h, 2 * h])},
        "QuaDRiGa": {"h": joined.transpose(1, 2, 4, 3, 0)},
        "DeepMIMO, Python": {"h": per_subcarrier * joined[:, :, :, 0]},
        "DeepMIMO, MATLAB": {"DeepMIMO_dataset": stations},
    }

    lines = (ROOT / "docs" / "import.md").read_text().splitlines()
    table = {cells[1].strip(): cells[2:] for cells in (line.split("|") for line in lines if line.startswith("|"))}
    for tool, variables in layouts.items():
        downlink, extra = (cell.strip(" `") for cell in table[tool][1:3])
        scipy.io.savemat(folder / "recipe.mat", variables)
        out = folder / "recipe.json"
        run(*FDDAS, "import", folder / "recipe.mat", "--hd", downlink, "--hu", downlink.replace("0:4", "4:6"),
            *extra.split(), "--convention", "physical", "--hsi", "zero", "--g", "zero", "--out", out)
        rounding = 4e-4 if extra else 0  # 27.09 dB is 0.003 dB short of 512.
        np.testing.assert_allclose(channels(out, "downlink"), joined[:4, 0, :, 0, 0].conj(), rtol=rounding)
        np.testing.assert_allclose(channels(out, "uplink"), joined[4:6, 0, :, 0, 0], rtol=rounding)
        sites = json.loads(out.read_text())["antennas"].get("site")
        assert sites == ([0] * 4 + [1] * 4 if "site" in downlink else None), f"{tool}: {sites}"
    print(f"followed the recipes for {'; '.join(layouts)}")


def main() -> None:
    for check in (check_hdf5, check_octave, check_snippet, check_recipes):
        with tempfile.TemporaryDirectory() as folder:
            check(Path(folder))


if __name__ == "__main__":
    main()
