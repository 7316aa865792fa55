"""Values on their way in and out."""

import datetime
import decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import minij

NUMERIC = "? i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 g c8 c16 G".split()
WIDE = {"b": np.bool_, "i": np.int64, "u": np.int64, "f": np.float64, "c": np.complex128}


def unaligned(array):
    moved = np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)
    return moved.reshape(array.shape)


LAYOUTS = {
    "contiguous": lambda a: a,
    "swapped": lambda a: a.astype(a.dtype.newbyteorder()),
    "fortran": np.asfortranarray,
    "strided": lambda a: a[::-1, 1::2, ::-3],
    "stretched": lambda a: np.broadcast_to(a[:1], a.shape),
    "unaligned": unaligned,
    "empty": lambda a: a[:, :0],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", NUMERIC)
@pytest.mark.parametrize("length", [2, 100])
def test_every_array_of_numbers_makes_the_round_trip(j, dtype, layout, length):
    numbers = np.random.default_rng(1).integers(0, 2 if dtype == "?" else 100, (length, 4, 5))
    array = LAYOUTS[layout](numbers.astype(dtype))
    j["a"] = array
    for result in j["a"], j.fn("]")(array):
        assert result.dtype == WIDE[array.dtype.kind]
        assert result.shape == array.shape
        assert_array_equal(result, array)
    assert j["+/ , a"] == array.astype(complex).sum()


@pytest.mark.parametrize(
    ("value", "sentence"),
    [
        (True, "1"),
        (-7, "_7"),
        (-(2**63), "_9223372036854775808"),
        (2**63, "2x ^ 63"),
        (-(10**400), "- 10x ^ 400"),
        (Fraction(-(10**30), 7), "_1r7 * 10x ^ 30"),
        (2.5, "2.5"),
        (-np.inf, "__"),
        (1 - 2j, "1j_2"),
        ("it's", "'it''s'"),
        ("", "''"),
        ("hé", "u: 104 233"),
        ("a😀", "10 u: 97 128512"),
        ("\ud800", ", u: 55296"),
        (b"\xff\0", "255 0 { a."),
        (["a", "bc", ""], "(,'a') ; 'bc' ; ''"),
        ([1, "xy", [2.5, "z!"]], "1 ; 'xy' ; < 2.5 ; 'z!'"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_python_and_j_agree(j, value, sentence):
    j["a"] = value
    assert j[f"a -: {sentence}"] is True
    for result in j["a"], j[sentence]:
        assert type(result) is type(value)
        assert result == value


def test_numpy_scalars_and_bytes_take_their_plain_forms(j):
    values = [np.float32(1.5), np.int8(-3), np.bool_(True), np.array(4), np.str_("ab"), bytearray(b"cd"), b"\xc3\xa9"]
    results = [j.fn("]")(value) for value in values]
    assert [(type(result), result) for result in results] == [
        (type(plain), plain) for plain in [1.5, -3, True, 4, "ab", "cd", "é"]
    ]


def test_lists_of_one_shape_are_arrays_and_ragged_ones_are_boxes(j):
    j["a"] = [(1, 2), np.array([3, 4]), range(5, 7)]
    assert j["a -: 3 2 $ 1 + i. 6"]
    j["a"] = [[1, 2], [3], []]
    assert j["a -: 1 2 ; (,3) ; ''"]
    assert [row.tolist() for row in j["a"]] == [[1, 2], [3], []]


def test_exact_arrays_stay_exact(j):
    for numbers in [2**64 - 1, 3], [Fraction(1, 3), Fraction(10**40)]:
        j["a"] = numbers
        assert j["a"].dtype == object
        assert j["a"].tolist() == numbers
        assert j.fn("+/")(j["a"]) == sum(numbers)
    assert j.fn("+/")(np.array([2**64 - 1, 1], np.uint64)) == 2**64
    assert j.fn("*/")(np.array([2**62, 4], object)) == 2**64
    assert j["1r0 1r2"].tolist() == [np.inf, Fraction(1, 2)]


def test_tables_of_text_boxes_and_symbols(j):
    j["a"] = np.array([["a", "bc"], ["déf", ""]])
    assert j["$ a"].tolist() == [2, 2, 3]
    assert j["a"].tolist() == [["a  ", "bc "], ["déf", "   "]]
    assert j["2 1 $ 255 97 { a."].tolist() == [b"\xff", b"a"]
    assert j["2 0 $ ''"].tolist() == ["", ""]
    boxes = j["2 1 $ 'ab' ; 1 2"]
    assert (boxes.shape, boxes[0, 0], boxes[1, 0].tolist()) == ((2, 1), "ab", [1, 2])
    j["b"] = boxes
    assert j["b -: 2 1 $ 'ab' ; 1 2"]
    assert j["<^:100000 'deep'"] == "deep"
    assert j["s: ' to be'"].tolist() == ["to", "be"]


def test_booleans_that_are_not_0_or_1_are_true(j):
    assert j.fn("+/")(np.arange(2000, dtype=np.uint8).view(bool)) == 2000 - 8


@pytest.mark.parametrize(
    ("value", "named"),
    [
        (None, "NoneType"),
        ({1: 2}, "dict"),
        ([1, {2}], "set"),
        (decimal.Decimal(1), "Decimal"),
        (np.array([datetime.date.min]), "datetime.date"),
        (np.array(["2020-01-01"], "M8[D]"), "datetime64"),
        (np.zeros(2, "i4,f8"), "f0"),
        (np.ma.array([1, 2], mask=[0, 1]), "MaskedArray"),
    ],
)
def test_what_cannot_be_converted_is_named(j, value, named):
    j["a"] = 5
    with pytest.raises(TypeError, match=named):
        j["a"] = value
    assert j["a"] == 5


def test_absurd_values_raise(j):
    endless = []
    endless.append(endless)
    with pytest.raises(RecursionError):
        j["a"] = endless
    with pytest.raises(RecursionError):
        j[",@<^:1000 (1)"]
    for huge in np.broadcast_to(0, (10**6, 10**6)), np.broadcast_to("a", (10**6, 10**6)), range(10**13):
        with pytest.raises(minij.JError, match="out of memory"):
            j["a"] = huge
    with pytest.raises(minij.JError, match="out of memory"):
        j["1e13 0 $ ''"]
