import unittest

from tested.compass import point


class Point(unittest.TestCase):
    def test_rounds_to_the_nearest(self):
        self.assertEqual(point(100), "E")

    def test_wraps_a_negative_angle(self):
        self.assertEqual(point(-80), "W")


if __name__ == "__main__":
    unittest.main()
