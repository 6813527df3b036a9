"""OpenCV's border following."""

import cv2
import numpy as np


def chains(path, side, mode):
    cv2.setNumThreads(1)
    mask = np.fromfile(path, np.uint8).reshape(int(side), int(side))
    return lambda: len(cv2.findContours(mask, getattr(cv2, mode), cv2.CHAIN_APPROX_NONE)[0])
