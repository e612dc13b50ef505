"""Writes the samples of links, pickles, sites and spellings. z is as in make.py."""
import pickle
from typing import Any

import h5py  # type: ignore
import numpy as np
import scipy.io  # type: ignore

z = np.arange(24).reshape(2, 3, 4) * (1 - 1j)

# The two versions keep a group's links in different ways, and the latest in a third once there are more than eight.
for version in ("earliest", "latest"):
    with h5py.File(f"links-{version}.h5", "w", libver=version) as file:
        file["z"] = z
        file["g/absolute"] = h5py.SoftLink("/z")
        file["g/relative"] = h5py.SoftLink("./absolute")
        file["g/self"] = h5py.SoftLink("self")
        file["g/hard"] = file["g"]
        file["g/root"] = h5py.SoftLink("/")
        for name, path in {"through": "g/root/g/relative", "self": "/self", "a": "b", "b": "a", "lost": "/no"}.items():
            file[name] = h5py.SoftLink(path)
        file["longer"] = h5py.SoftLink("longer/longer")
        file["belowData"] = h5py.SoftLink("z/z")
        assert (file["through"][()] == z).all()
with h5py.File("links-external.h5", "w") as file:
    file["self"] = h5py.ExternalLink("links-external.h5", "/self")

for protocol in (0, 1, 2, 5):
    with open(f"protocol-{protocol}.pkl", "wb") as pickled:
        pickle.dump({"z": z[0, 0]}, pickled, protocol)
np.save("objects.npy", np.array({"z": 1}))

# Self-interference between sites of one and two antennas, in blocks, and the channels of two users from each site.
leak = z[0, :, :3]
sites = [slice(0, 1), slice(1, 3)]
blocks = np.empty((2, 2), dtype=object)
columns = np.empty((2, 2), dtype=object)
for i, j in np.ndindex(2, 2):
    blocks[i, j] = leak[sites[i], sites[j]]
    columns[i, j] = z[i, sites[j], :1]
scipy.io.savemat("sites.mat", {"blocks": blocks, "columns": columns})

# The stored scenario as a saved workspace, in other spellings.
stored: dict[str, Any] = dict(np.load("../stored/scenario-2.npz"))
spelt = dict(stored)
for name in [name for name in stored if name.endswith("W") and name != "activePowerW"]:
    with np.errstate(divide="ignore"):
        spelt[name[:-1] + "_dBm"] = 10 * np.log10(spelt.pop(name)) + 30
spelt["activePowerDbm"] = 10 * np.log10(stored["activePowerW"]) + 30
spelt["HD"] = spelt.pop("Hd")
spelt["self_interference_error_variance"] = spelt.pop("HsiErrorVariance")
spelt |= {"g": 9.81, "maxActiveAntennas": 1, "elapsed": 2.5}
np.savez("workspace.npz", **spelt)
np.savez("two-powers.npz", **stored, activePowerDbm=7)
spelt["antennas"] = {"max_active": spelt.pop("maxActive"), "sitePowr": 3}
spelt["uplink"] = {"receiver": spelt.pop("receiver")}
scipy.io.savemat("workspace.mat", spelt)
