"""The arrays in which many variants are worked out at once."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
