#!/usr/bin/python3
"""Compare fddas's array readers and writers with SciPy, NumPy and h5py.

    data_check.py 'dotnet out/fddas.dll' [FOLDER]

Files that those libraries write are always checked. If FOLDER/data exists, so is every array in it.
"""
import csv
import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
import scipy.io
import scipy.sparse

FDDAS = shlex.split(sys.argv[1])
DATA = Path(sys.argv[2]) / "data" if len(sys.argv) > 2 else None
ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "Cases" / "small"
same = np.testing.assert_array_equal


def fddas(*words, expect=0):
    run = subprocess.run([*FDDAS, *map(str, words)], capture_output=True, text=True, timeout=120)
    assert run.returncode == expect, f"fddas {shlex.join(map(str, words))} gave {run.returncode}:\n{run.stdout}{run.stderr}"
    return run.stdout


def complexes(z):
    return np.array(z["re"]) + 1j * np.array(z["im"])


def channels(path, side):
    return np.array([complexes(user["channel"]) for user in json.loads(path.read_text())[side]["users"]])


def load(path):
    """Every variable in a file, as the reference library reads it."""
    if path.suffix == ".npy":
        return {path.stem: np.load(path)}
    if path.suffix == ".npz":
        return dict(np.load(path))
    if path.suffix == ".csv":
        return {path.stem: np.loadtxt(path, dtype=complex, delimiter=",")}
    if h5py.is_hdf5(path):
        with h5py.File(path) as file:
            stored = {name: dataset[()] for name, dataset in file.items()}
        joined = {name: a["real"] + 1j * a["imag"] if a.dtype.names else a for name, a in stored.items()}
        return {name: a.T if path.suffix == ".mat" else a for name, a in joined.items()}
    variables = {name: a for name, a in scipy.io.loadmat(path).items() if not name.startswith("__")}
    fields = {f"{name}.{field}": a[field][0, 0] for name, a in variables.items() for field in a.dtype.names or []}
    plain = {name: a.toarray() if scipy.sparse.issparse(a) else a for name, a in variables.items() if not a.dtype.names}
    return plain | fields


def check_reading(path, scratch):
    """Imports each array as downlink channels, with any third axis as drops, and compares every entry exactly."""
    arrays = load(path)
    listed = {line.split()[0]: line.split()[1] for line in fddas("import", path, "--list").splitlines()[1:]}
    assert listed == {name: "×".join(map(str, a.shape)) for name, a in arrays.items()}, f"{path.name}: listed {listed}"
    for name, expected in arrays.items():
        out = Path(tempfile.mkdtemp(dir=scratch)) / "out"
        axes = ",".join(["user", "antenna", "drop"][:expected.ndim])
        fddas("import", path, "--convention", "paper", "--hd", f"{name}[{axes}]", "--hu", "none", "--hsi", "zero", "--out", out)
        drops = [channels(file, "downlink") for file in (sorted(out.iterdir()) if out.is_dir() else [out])]
        same(np.stack(drops, axis=-1) if expected.ndim == 3 else drops[0], expected, err_msg=f"{path.name}: {name}")
    print(f"read     {path.name}: {len(arrays)} arrays, {sum(a.size for a in arrays.values())} entries equal")


def write_samples(folder):
    random = np.random.default_rng(1)
    z = random.normal(size=(2, 3, 4)) + 1j * random.normal(size=(2, 3, 4))
    whole = np.array([[-3, 100, 7], [0, -128, 5]])
    kinds = {"z": z, "single": z.astype("c8"), "i8": whole.astype("i1"), "u16": abs(whole).astype("u2"), "i64": whole}
    scipy.io.savemat(folder / "v5.mat", kinds | {"i16": whole.astype("i2"), "u32": abs(whole).astype("u4"), "logical": whole > 0})
    scipy.io.savemat(folder / "v7.mat", {"s": {"a": whole, "z": z}, "sparse": scipy.sparse.csc_matrix(z[:, :, 0] * (whole > 0))}, do_compression=True)
    np.savez_compressed(folder / "kinds.npz", **kinds, swapped=np.asfortranarray(z.astype(">c8")), half=z.real.astype("f2"), flag=whole > 0)
    np.savetxt(folder / "savetxt.csv", z[0], delimiter=",")
    with h5py.File(folder / "plain.h5", "w") as file:
        for name, array in kinds.items():
            file.create_dataset(name, data=array, compression="gzip")
    with h5py.File(folder / "v73.mat", "w", userblock_size=512) as file:
        for name, part, matlab_class in (("z", "f8", b"double"), ("single", "f4", b"single")):
            pairs = np.rec.fromarrays([z.T.real, z.T.imag], dtype=[("real", part), ("imag", part)])
            file.create_dataset(name, data=pairs, chunks=(2, 2, 2), compression="gzip").attrs["MATLAB_class"] = np.bytes_(matlab_class)
    with open(folder / "v73.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return sorted(folder.iterdir())


def check_writing(case, suffix, scratch):
    """Our scenario and result load in the reference library, with the numbers of the JSON files."""
    source, scenario_path, result_path = CASES / f"{case}.json", scratch / f"scenario{suffix}", scratch / f"result{suffix}"
    fddas("export", source, "--out", scenario_path)
    scenario, stored = json.loads(source.read_text()), load(scenario_path)
    same(stored["Hd"], channels(source, "downlink").reshape(-1, 9))
    same(stored["Hu"], channels(source, "uplink").reshape(-1, 9))
    same(stored["Hsi"], complexes(scenario["selfInterference"]))
    same(stored["G"].ravel(), complexes(scenario["crossChannel"]).ravel())
    same(stored["downlinkNoiseW"].ravel(), [user["noiseW"] for user in scenario["downlink"]["users"]])
    assert stored["format"].item() == "fddas-scenario/1"

    result = json.loads(fddas("solve", scenario_path, "--json", "--out", result_path))
    stored = load(result_path)
    same(stored["beamformers"].ravel(), complexes(result["beamformers"]).ravel())
    for key in ("active", "uplinkPowerW", "totalPowerW", "lowerBoundW", "status"):
        same(stored[key].ravel(), np.ravel(result[key]))
    same(stored["multipliers_alpha"].ravel(), result["multipliers"]["alpha"])
    fddas("check", source, result_path)
    print(f"written  {case}{suffix}: scenario and result load with equal values")


def check_foreign_policy(scratch):
    """A policy that SciPy or NumPy saves, among other variables, is judged; a weaker one fails."""
    source = CASES / "plain.json"
    result = json.loads(fddas("solve", source, "--json"))
    policy = {"selection": np.isin(range(9), result["active"]), "beamformers": complexes(result["beamformers"]), "uplinkPowerW": result["uplinkPowerW"]}
    scipy.io.savemat(scratch / "cvx.mat", policy | {"cvx_status": "Solved", "options": np.array([[1, "a"]], dtype=object)})
    fddas("check", source, scratch / "cvx.mat")
    np.savez(scratch / "weak.npz", **policy | {"beamformers": 0.99 * policy["beamformers"]})
    fddas("check", source, scratch / "weak.npz", expect=1)
    print("judged   policies saved by SciPy and NumPy")


def check_unknown_variable(scratch):
    """A misspelt variable that SciPy saved is named to a client of fddas serve."""
    path = scratch / "misspelt.mat"
    fddas("export", CASES / "plain.json", "--out", path)
    scipy.io.savemat(path, load(path) | {"maxActiv": 3})
    with subprocess.Popen([*FDDAS, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        print(json.dumps({"args": ["solve", str(path)]}), file=server.stdin, flush=True)
        reply = json.loads(server.stdout.readline())
    assert "did you mean 'maxActive'?" in reply["error"], reply
    print("warned   of a misspelt variable, through the server")


def check_measured_channels(scratch):
    """Three commands from measured channels to a checked policy, whose SINRs we recompute from the raw array."""
    path, scenario, result = DATA / "channels_cali_new.mat", scratch / "measured.json", scratch / "policy.npz"
    clients, leak = "no-indoor-a2c-chan-sci-cali", "no-indoor-int-chan-sci-cali"
    fddas("import", path, "--convention", "physical", "--hd", f"{clients}[user=0:4,antenna]", "--hu", f"{clients}[user=4:6,antenna]",
          "--hsi", f"{leak}[rx,tx]", "--g", "zero", "--hd-scale-db", -76, "--hu-scale-db", -76, "--hsi-scale-db", -50, "--out", scenario)
    fddas("solve", scenario, "--out", result)
    fddas("check", scenario, result)
    heard = abs(10 ** (-76 / 20) * load(path)[clients][:4] @ np.load(result)["beamformers"].T) ** 2
    sinr = heard.diagonal() / (heard.sum(axis=1) - heard.diagonal() + 10 ** -9.2)
    np.testing.assert_allclose(10 * np.log10(sinr), 21, atol=1e-4)
    print(f"solved   {path.name}: {np.load(result)['totalPowerW']:.4f} W, checked, in three commands")


def check_sweep(scratch):
    """A study over 100 ray-traced drops has a row for each, and a row is what solve gives for that file."""
    fddas("import", DATA / "Channels_B_16_U_16_Ch_100.mat", "--convention", "physical", "--hd", "H[antenna,user=0:4,drop]",
          "--hu", "H[antenna,user=4:6,drop]", "--hsi", "zero", "--g", "zero", "--dl-noise-dbm", -100, "--ul-noise-dbm", -100,
          "--ul-sinr-db", 0, "--out", scratch / "drops")
    study = scratch / "study.toml"
    study.write_text('scenarios = "drops"\nschemes = ["sca", "all-on"]\n[sweep]\ndl-sinr-db = [10, 21]\n')
    fddas("sweep", study, "--out", scratch / "sweep")
    with open(scratch / "sweep" / "drops.csv", newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    served = [row for row in rows if row["status"] in ("optimal", "feasible")]
    assert len(rows) == 400 and not any(row["status"] == "failed" for row in rows)
    last = [row for row in served if row["scheme"] == "sca"][-1]
    alone = json.loads(fddas("solve", scratch / "drops" / f"drop-{int(last['drop']):03}.json", "--json"))
    np.testing.assert_allclose(float(last["total_power_w"]), alone["totalPowerW"], rtol=1e-9)
    print(f"swept    100 ray-traced drops: {len(rows)} rows, {len(served)} with a policy")


def main():
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "samples").mkdir()
        has_data = DATA is not None and DATA.is_dir()
        outside = sorted(path for path in DATA.rglob("*") if path.is_file() and path.suffix != ".md") if has_data else []
        for path in write_samples(scratch / "samples") + outside:
            check_reading(path, scratch)
        for case in ("uneven", "no-uplink", "no-downlink"):
            for suffix in (".mat", ".npz"):
                check_writing(case, suffix, scratch)
        check_foreign_policy(scratch)
        check_unknown_variable(scratch)
        if has_data:
            check_measured_channels(scratch)
            check_sweep(scratch)
        else:
            print("skipped  outside data sets: no folder")


if __name__ == "__main__":
    main()
