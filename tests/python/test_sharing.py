"""Arrays are not copied, and yet a change on one side never shows on the other."""

import gc
import sys
import weakref

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import minij

SIZES = [6, 600_000]


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("verb", ["]", ">:", "-@+:", ",", "}.", "7&(0})", "/:~@|.", ",&1", "{{ y =. 7 (0}) y }}"])
def test_a_call_leaves_its_argument_alone(j, verb, size):
    array = np.arange(size)
    result = j.fn(verb)(array)
    result[:] = -1
    assert_array_equal(array, np.arange(size))


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("kept", ["y", "}. y", "2 3 $ y", "_3 ]\\ y", "< y", "(] ; }:) y", "_200 <\\ y"])
def test_what_a_call_keeps_does_not_follow_the_array(j, kept, size):
    array = np.arange(size)
    j.fn(f"{{{{ add =: y&+\nkept =: {kept}\n0 }}}}")(array)
    array[:] = -1
    assert j[f"kept -: ({{{{ {kept} }}}} i. {size})"]
    assert_array_equal(j["add 0"], np.arange(size))


def test_a_call_that_fails_keeps_a_copy_too(j):
    array = np.arange(1000)
    with pytest.raises(minij.JError, match="domain error"):
        j.fn("{{ 1 + a: [ kept =: y }}")(array)
    array[:] = 0
    assert j["kept -: i. 1000"]


@pytest.mark.parametrize("size", SIZES)
def test_names_and_arrays_are_independent(j, size):
    array = np.arange(size)
    j["a"] = array
    array[:] = -1
    for result in j["a"], j["}. a"], j["a ; a"][0], j["b =: a + 0"]:
        result[:] = -2
    assert j[f"(a ; b) -: ;~ i. {size}"]
    result = j["a"]
    j.run("a =: 9 (0}) a")
    assert result[0] == 0
    first, second = j[f";~ i. {size}"]
    assert not np.shares_memory(first, second)


def test_arguments_are_let_go_and_results_outlive_their_interpreter():
    j, array = minij.J(), np.arange(1000)
    result = j.fn("{{ >: kept =: y }}")(array)
    watch = weakref.ref(array)
    del array
    assert watch() is None
    del j
    gc.collect()
    assert_array_equal(result, np.arange(1, 1001))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
@pytest.mark.parametrize("dtype", ["bool", "int64", "float64", "complex128"])
def test_large_arrays_cross_with_no_copy(python, dtype):
    growth = python(f"""
        def peak():
            return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
        array = np.ones(2**27 // np.dtype("{dtype}").itemsize, "{dtype}")
        start = peak()
        assert j.fn("{{:")(array) == 1
        going_in = peak()
        result = j.fn("0 ; |.")(array)[1]
        print((going_in - start) / array.nbytes, (peak() - start) / result.nbytes)
    """)
    going_in, coming_out = map(float, growth.split())
    assert going_in < 0.3
    assert 0.7 < coming_out < 1.4
