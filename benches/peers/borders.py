"""OpenCV's border following."""

import cv2
import numpy as np


def chains(path, side):
    cv2.setNumThreads(1)
    mask = np.fromfile(path, np.uint8).reshape(int(side), int(side))
    return lambda: len(cv2.findContours(mask, cv2.RETR_TREE, cv2.CHAIN_APPROX_NONE)[0])
