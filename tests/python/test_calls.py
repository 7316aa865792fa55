"""Sentences, verbs, Python's functions as verbs, and errors."""

import gc
import io
import math
import pickle
import weakref

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import minij


def random_frames(random):
    common = random.integers(0 if random.random() < 0.1 else 1, 5, random.integers(0, 6))
    stretched = [np.where(random.random(len(common)) < 0.4, 1, common) for _ in range(2)]
    return [tuple(frame[random.integers(0, len(common) + 1) :].tolist()) for frame in stretched]


@pytest.mark.parametrize(
    ("verb", "ufunc", "cells"),
    [
        ("+", np.add, [(), ()]),
        ("-", np.subtract, [(), ()]),
        ("%", np.divide, [(), ()]),
        (">.", np.maximum, [(), ()]),
        ("<", np.less, [(), ()]),
        ('+&.:*:"0', np.hypot, [(), ()]),
        ('+/@:*"1', lambda x, y: (x * y).sum(-1), [(3,), (3,)]),
        ('+/ .*"2', np.matmul, [(2, 3), (3, 4)]),
    ],
)
def test_broadcastly_and_rank_chain_agree_with_numpy(j, verb, ufunc, cells):
    random, broadcast, chain = np.random.default_rng(2), j.fn(f"{verb} Broadcastly"), j.fn("u RankChain")
    j.run(f"u =: {verb}")
    for _ in range(100):
        x, y = (random.random(frame + cell) + 1 for frame, cell in zip(random_frames(random), cells, strict=True))
        expected = ufunc(x, y)
        result = broadcast(x, y)
        assert np.shape(result) == np.shape(expected)
        assert_allclose(result, expected)
        sentence = minij.rank_chain(np.shape(x), np.shape(y), ranks=tuple(map(len, cells)), verb=verb)
        assert sentence == chain(x, y)
        assert_allclose(j.fn(f"{{{{ {sentence} }}}}")(x, y), expected)


def test_rank_chain():
    assert minij.rank_chain((5, 4, 1, 3, 2), (6, 3, 1), ranks=(0, 0)) == '(5 4 3 2 ($,) x) u"2 1"2 2 (6 3 ($,) y)'
    assert minij.rank_chain([2, 3], [4], ranks=(math.inf, math.inf)) == 'x u"2 1 y'
    with pytest.raises(minij.JError, match="length error"):
        minij.rank_chain((2,), (3,))
    for shape, ranks in ((-1,), (0, 0)), ((1,), (0.5, 0)), ((1,), (math.nan, 0)):
        with pytest.raises(ValueError):
            minij.rank_chain(shape, (), ranks)


def test_run_returns_what_is_printed(j, capsys):
    assert j.run("a =: i. 2\necho 'é'\na\nNB. nothing\nf =: 3 : 0\n  y + 1\n)\nf a") == "é\n0 1\n1 2\n"
    with pytest.raises(minij.JError) as caught:
        j.run("echo 1\n1 + a:\necho 2")
    assert caught.value.output == "1\n"
    assert capsys.readouterr().out == ""


def test_other_calls_use_pythons_streams(j, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("typed\n"))
    assert j["1!:1 ] 1 [ echo 'out' [ 'err' 1!:2 ] 5"] == "typed"
    assert capsys.readouterr() == ("out\n", "err")


def test_names(j):
    j["a_shop_"] = 1
    assert "a_shop_" in j and "echo" in j and "a" not in j and "1 +" not in j
    del j["a_shop_"]
    with pytest.raises(KeyError):
        del j["a_shop_"]
    assert j["NB. no value"] is None
    with pytest.raises(TypeError, match="adverb"):
        j["/"]


def test_verbs(j):
    minus, factorial = j["-"], j.fn("1:`(* $:@<:)@.*")
    assert (minus(3), minus(5, 3), factorial(5)) == (-3, 2, 120)
    assert repr(j.fn("+/ % #")) == "<J verb +/ % #>"
    j["f"] = minus
    j["f"] = j["f"]
    assert j["f/ 1 2 3"] == 2
    other = minij.J()
    other["f"] = factorial
    assert other['f"0 ] 3 4'].tolist() == [6, 24]
    for arguments in (), (1, 2, 3), (1, None):
        with pytest.raises(TypeError):
            minus(*arguments)


@pytest.mark.parametrize(
    ("act", "kind"),
    [
        (lambda j: j["1 2 + 1 2 3"], "length error"),
        (lambda j: j["nothing"], "value error"),
        (lambda j: j.fn("nothing"), "value error"),
        (lambda j: j.fn("1 2"), "domain error"),
        (lambda j: j.fn("{")(5, [1]), "index error"),
        (lambda j: j.__setitem__("1st", 1), "ill-formed name"),
        (lambda j: j["i. 1e13"], "out of memory"),
        (lambda j: j["i. 1e9 1e9"], "limit error"),
        (lambda j: j["f =: {{ 1 + f y }}\nf 0"], "stack error"),
        (lambda j: j["$: 0"], "stack error"),
    ],
)
def test_errors_have_js_classes_and_spare_the_names(j, act, kind):
    j["a"] = 7
    with pytest.raises(minij.JError) as caught:
        act(j)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.kind, str(copy)) == (kind, str(caught.value))
    assert kind in str(copy).splitlines()[0] and "\x1b" not in str(copy)
    assert j["a"] == 7


def test_reports_give_advice(j):
    with pytest.raises(minij.JError, match="Broadcastly"):
        j["(i. 2 3) + i. 3"]


def test_exit_is_an_error(j):
    with pytest.raises(minij.JError) as caught:
        j.run("exit 3")
    assert (caught.value.kind, caught.value.status) == ("exit", 3)


def test_a_function_is_a_verb_like_any_other(j):
    j["a"] = np.array([[3, 4], [5, 12]])
    j["norm"], j["power"], j["nothing"] = np.linalg.norm, pow, lambda y: None
    assert j['norm"1 a'].tolist() == [5, 13]
    assert j["power/ 2 3 2"] == 512
    assert j['2 3 power"0 Broadcastly 2 1 $ 2 3'].tolist() == [[4, 9], [8, 27]]
    assert j["(norm f.)`-@.0 ] 3 4"] == 5
    assert j['$ norm"1 i. 0 2'].tolist() == [0]
    assert j.run("nothing 1") == ""
    assert j.run("norm") == "'norm#1'Python\n"


def test_a_function_is_called_every_time_and_may_change_its_argument(j):
    def spoil(y):
        calls.append(y.sum())
        y[:] = 0
        return len(calls)

    calls = []
    j["spoil"] = spoil
    assert j['a =: 1000 # 1\n{{ spoil a }}"0 i. 50'].tolist() == list(range(1, 51))
    assert calls == [1000] * 50


@pytest.mark.parametrize("exception", [ZeroDivisionError("no"), KeyboardInterrupt(), SystemExit(2)])
def test_an_exception_comes_back_as_itself(j, exception):
    def fail(y):
        raise exception

    j["fail"] = fail
    with pytest.raises(type(exception)) as caught:
        j['{{ 1 + fail"0 y }} i. 3']
    assert caught.value is exception
    assert caught.traceback[-1].name == "fail"
    if isinstance(exception, Exception):
        assert j["fail :: 5: 0"] == 5
        with pytest.raises(minij.JError, match="length error"):
            j["1 2 + 3 # fail :: 5: 0"]
    else:
        with pytest.raises(type(exception)):
            j["fail :: 5: 0"]


def test_a_function_may_call_its_interpreter(j):
    double = j.fn("+:")
    j["y"] = 100
    j["f"] = lambda y: double(y) + j["y"]
    assert_array_equal(j["{{ y + f y }} i. 1000"], 3 * np.arange(1000) + 100)
    j["endless"] = lambda y: j.fn("endless")(y)
    with pytest.raises(RecursionError):
        j["endless 0"]
    assert j["f 1"] == 102


def test_functions_are_let_go():
    def closing_over(j):
        j["g"] = lambda y, double=j.fn("+:"): double(y)  # noqa: B008
        return weakref.ref(j)

    def function(y):
        return y

    j, watch = minij.J(), weakref.ref(function)
    j["f"] = function
    del function
    assert watch() is not None
    j["f"] = 0
    assert watch() is None
    watch = closing_over(minij.J())
    gc.collect()
    assert watch() is None
