"""Threads, signals, `fork`, memory and the command."""

import shutil
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import minij

FOREVER = "{{ while. 1 do. end. }} 0"
unix = pytest.mark.skipif(sys.platform == "win32", reason="it needs Unix")
linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux")


def test_one_interpreter_serves_many_threads(j):
    j.run("count =: 0\nbump =: {{ y + * count =: count + 1 }}")

    def work(number):
        j[f"own{number}"] = number
        return j.fn("bump")(np.full(1000, number)), j.fn("bump")

    with ThreadPoolExecutor(4) as threads:
        results = list(threads.map(work, range(200)))
    assert [array.sum() for array, _ in results] == [1000 * (number + 1) for number in range(200)]
    assert j["count , own7 , own199"].tolist() == [200, 7, 199]


def test_interpreters_share_no_names_or_settings(j):
    other = minij.J()
    j.run("a =: 1 [ 9!:19 ] 0 [ 9!:11 ] 3")
    j["ask"] = lambda _: other["1 = 1 + 1e_15"]
    assert j["(1 = 1 + 1e_15) , ask 0"].tolist() == [False, True]
    assert (j.run("o. 1"), other.run("o. 1"), "a" in other) == ("3.14\n", "3.14159\n", False)


def test_python_runs_while_j_computes_and_can_stop_one_interpreter(j):
    other = minij.J()
    started = threading.Semaphore(0)
    j["start"] = other["start"] = lambda _: started.release()
    with ThreadPoolExecutor(2) as threads:
        first, second = (threads.submit(each.run, f"{FOREVER} [ start 0") for each in (j, other))
        assert started.acquire(timeout=60) and started.acquire(timeout=60)
        j.interrupt()
        assert first.exception(60).kind == "attention interrupt"
        assert j["+/ i. 1e6"] == 499999500000 and not second.done()
        other.interrupt()
        assert second.exception(60).kind == "attention interrupt"


@unix
@pytest.mark.parametrize(
    "sentence", [FOREVER, f"{{{{ {FOREVER} }}}} :: 0: 0", ">:^:_ (0)", "6!:3 ] 100", "-@/:~^:1e9 ? 1e6 # 0"]
)
def test_ctrl_c_raises_keyboard_interrupt(python, sentence):
    printed = python(f"""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        j["a"] = 7
        for _ in range(2):
            try:
                threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
                j[{sentence!r}]
            except KeyboardInterrupt:
                print(j["a + +/ i. 3"])
    """)
    assert printed == "10\n10\n"


@linux
def test_ctrl_c_ends_a_conversion_that_would_never_end(python):
    printed = python("""
        import os, resource, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        used = 1024 * int(open("/proc/self/status").read().split("VmSize:")[1].split()[0])
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**31, used + 2**31))
        try:
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            j["(,~@<)^:60 ] 1"]
        except KeyboardInterrupt:
            print("stopped")
    """)
    assert printed == "stopped\n"


@unix
def test_ctrl_c_ends_a_wait_for_another_thread(python):
    printed = python(f"""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        started = threading.Event()
        j["start"] = lambda _: started.set()
        threading.Thread(target=j.run, args=[{FOREVER!r} + " [ start 0"], daemon=True).start()
        started.wait()
        try:
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            j["1"]
        except KeyboardInterrupt:
            print("stopped")
    """)
    assert printed == "stopped\n"


@unix
def test_a_programs_own_handlers_decide(python):
    printed = python(f"""
        import signal
        def handler(*_):
            calls.append(1)
            if len(calls) == 3:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise TimeoutError
        calls = []
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2, 0.1)
        try:
            j[{FOREVER!r}]
        except TimeoutError:
            print(len(calls))
    """)
    assert printed == "3\n"


@linux
def test_no_signal_handler_is_installed_and_ipykernel_is_not_needed(python):
    program = """
        import signal, sys, threading
        def caught():
            return open("/proc/self/status").read().split("SigCgt:")[1].split()[0]
        # The C library takes a signal for itself when the first thread starts.
        threading.Thread().start()
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        before = caught()
        import minij
        minij.J()["+/ i. 1e6"]
        print(caught() == before, "ipykernel" in sys.modules or "IPython" in sys.modules)
    """
    assert python(program, prelude="") == "True False\n"


@linux
def test_a_child_of_fork_computes_and_hears_ctrl_c(python):
    printed = python(f"""
        import multiprocessing, os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        j["a"] = np.arange(10**6)
        def work(number):
            try:
                threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
                j[{FOREVER!r}]
            except KeyboardInterrupt:
                return j.fn("{{{{ +/ a * y }}}}")(number) // j["+/ a"]
        work(1)
        busy = minij.J()
        started = threading.Event()
        busy["start"] = lambda _: started.set()
        threading.Thread(target=busy.run, args=["-@/:~^:1e9 i. 1e6 [ start 0"], daemon=True).start()
        started.wait()
        def use_busy():
            try:
                busy["1"]
            except RuntimeError as error:
                return "forked" in str(error)
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            print(pool.map(work, range(4), 1), pool.apply(use_busy))
    """)
    assert printed == "[0, 1, 2, 3] True\n"


def test_recursion_is_guarded_on_a_small_stack(python):
    printed = python("""
        import threading
        def work():
            try:
                j["f =: {{ 1 + f y }}\\nf 0"]
            except minij.JError as error:
                print(error.kind, j["f =: {{ if. y do. 1 + f y - 1 else. 0 end. }}\\nf 1000"])
        threading.stack_size(1 << 18)
        threading.Thread(target=work).start()
    """)
    assert printed == "stack error 1000\n"


@linux
def test_memory_that_goes_a_little_at_a_time_is_an_error(python):
    printed = python("""
        import resource
        j["big =: 2x ^ 400000"]
        used = 1024 * int(open("/proc/self/status").read().split("VmSize:")[1].split()[0])
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**27, used + 2**27))
        try:
            j["{{ r =. 0 $ a: while. 1 do. r =. r , < big + # r end. }} 0"]
        except minij.JError as error:
            print(error.kind, j["1000 | big"])
    """)
    assert printed == "out of memory 376\n"


COMMAND = shutil.which("minij", path=sysconfig.get_path("scripts"))


def test_the_command(tmp_path):
    def run(*arguments, text=""):
        done = subprocess.run([COMMAND, *arguments], input=text, capture_output=True, text=True, timeout=60)
        return done.returncode, done.stdout

    (tmp_path / "a.ijs").write_text("echo > {: ARGV\nexit 7\n")
    assert run(tmp_path / "a.ijs", "word") == (7, "word\n")
    assert run(text="1 + a:\n+/ i. 5\n") == (1, "10\n")
    assert run("--version") == (0, f"minij {minij.__version__}\n")
    assert run("--no-such-option") == (2, "")


@unix
def test_ctrl_c_ends_the_command():
    def as_from_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [COMMAND, "-e", f"{FOREVER} [ echo 1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=as_from_a_terminal) as process:
        assert process.stdout.readline() == b"1\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
