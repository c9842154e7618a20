"""Calls the extension with NumPy arrays in each layout."""
import unittest
from collections.abc import Callable, Iterator

import numpy as np

import matrices


def layouts(array: np.ndarray) -> Iterator[np.ndarray]:
    """Arrays that are equal to this one, and lie otherwise in memory."""
    yield array
    yield array.T.copy().T
    for axis in range(array.ndim):
        yield np.flip(np.flip(array, axis).copy(), axis)
        doubled = np.repeat(array, 2, axis)
        yield doubled[(slice(None),) * axis + (slice(None, None, 2),)]
    yield np.pad(array, 1, constant_values=-1)[(slice(1, -1),) * array.ndim]
    # A field of a packed record is not aligned, and its stride is no whole number of elements.
    records = np.zeros(array.shape, [("tag", "u1"), ("value", array.dtype)])
    records["value"] = array
    yield records["value"]


class Matrices(unittest.TestCase):
    def report(self, function: Callable[..., object], *arguments: object) -> str:
        with self.assertRaises(ValueError) as caught:
            function(*arguments)
        return str(caught.exception)

    def test_good_calls_give_their_results(self) -> None:
        self.assertEqual(matrices.total(np.eye(3)), 3.0)
        self.assertEqual(matrices.total(np.eye(3)[::-1].T), 3.0)
        self.assertEqual(list(matrices.apply(np.ones((2, 3)), np.ones(3))), [3.0, 3.0])

    def test_a_violation_is_a_value_error_with_the_report(self) -> None:
        report = self.report(matrices.total, np.array([[1.0, 2.0], [-3.5, 4.0]]).T)
        self.assertIn("contract violated by the caller of `total`", report)
        self.assertIn("a[[0, 1]] is -3.5", report)
        self.assertIn("N = 3, from axis 1 of `a`", self.report(matrices.apply, np.ones((2, 3)), np.ones(2)))

    def test_one_bad_element_is_found_in_any_layout(self) -> None:
        good = np.random.default_rng(1).random((5, 17, 3), np.float32)
        for pixels in layouts(good):
            self.assertEqual(matrices.count_pixels(pixels), 85)
        for index in np.ndindex(good.shape):
            bad = good.copy()
            bad[index] = np.nan
            for pixels in layouts(bad):
                self.assertIn(f"pixels[{list(index)}] is NaN", self.report(matrices.count_pixels, pixels))

    def test_a_broadcast_axis_is_read_once(self) -> None:
        huge = (10**6, 10**6, 3)
        self.assertEqual(matrices.count_pixels(np.broadcast_to(np.float32([0, 0.5, 1]), huge)), 10**12)
        report = self.report(matrices.count_pixels, np.broadcast_to(np.float32([0, 2, 1]), huge))
        self.assertIn("pixels[[0, 0, 1]] is 2.0", report)

    def test_ranks(self) -> None:
        self.assertEqual(matrices.count_pixels(np.zeros((0, 3), np.float32)[::-1]), 0)
        self.assertEqual(matrices.count_pixels(np.zeros((1,) * 40 + (3,), np.float32)), 1)
        self.assertIn("array[... x 3]", self.report(matrices.count_pixels, np.zeros((), np.float32)))
        # A rank that the Rust type fixes is refused before the function is called.
        with self.assertRaises(TypeError):
            matrices.total(np.ones(3))

    def test_an_array_that_is_written_is_checked_again(self) -> None:
        counts = np.array([1, 2, 3], np.int64)
        matrices.Offset(-1).add_to(counts[::-1])
        self.assertEqual(list(counts), [0, 1, 2])
        self.assertIn("contract violated by `add_to`", self.report(matrices.Offset(-1).add_to, counts))


if __name__ == "__main__":
    unittest.main()
