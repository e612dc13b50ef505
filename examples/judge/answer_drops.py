from pathlib import Path

import numpy as np

Path("answers").mkdir(exist_ok=True)
for path in Path("drops").glob("*.npz"):
    drop = np.load(path)
    strongest_first = np.argsort(-np.abs(np.vstack([drop["Hd"], drop["Hu"]])))
    np.savez(Path("answers") / path.name, active=np.unique(strongest_first[:, :3]))
