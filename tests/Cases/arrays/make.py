"""Writes these samples. In each, z is 2×3×4 with z[i, j, k] = n − n·i, where n = 12 i + 4 j + k."""
import struct

import h5py
import numpy as np
import scipy.io
import scipy.sparse

z = np.arange(24).reshape(2, 3, 4) * (1 - 1j)
others = {"s": {"inner": {"z": z[:, :, 0]}}, "sparse": scipy.sparse.csc_matrix(z[:, :, 0]), "cells": np.array([[1, "a"]], dtype=object)}
scipy.io.savemat("v5.mat", {"z": z} | others)
scipy.io.savemat("v7.mat", {"z": z} | others, do_compression=True)
np.save("z.npy", np.asfortranarray(z.astype(">c8")))
np.savez_compressed("z.npz", z=z)

with h5py.File("v73.mat", "w", userblock_size=512) as file:
    file["z"] = np.rec.fromarrays([z.T.real, z.T.imag], names=["real", "imag"])
    file["z"].attrs["MATLAB_class"] = np.bytes_(b"double")
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def element(kind, data):
    return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)


# A big-endian double array whose parts are stored as uint8 and int16.
parts = [element(6, struct.pack(">II", 0x806, 0)), element(5, struct.pack(">3i", *z.shape)), struct.pack(">HH4s", 1, 1, b"z"),
         element(2, z.real.astype("u1").tobytes("F")), element(3, z.imag.astype(">i2").tobytes("F"))]
with open("big-endian.mat", "wb") as file:
    file.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI" + element(14, b"".join(parts)))
