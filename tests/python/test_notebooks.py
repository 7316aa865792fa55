"""A real kernel through jupyter_client, the magics, the notebook and the manual."""

import base64
import doctest
import json
import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

import minij

PROJECT = Path(__file__).parents[2]
PATIENCE = 60


class Notebook:
    def __init__(self, name):
        self.manager, self.client = start_new_kernel(kernel_name=name, startup_timeout=PATIENCE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def run(self, code, on_output=lambda: None, **options):
        """The reply, and each output as its type and its content."""
        outputs = []

        def keep(message):
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append((message["msg_type"], message["content"]))
                on_output()

        options = {"timeout": PATIENCE, "stop_on_error": False, "allow_stdin": False} | options
        return self.client.execute_interactive(code, output_hook=keep, **options)["content"], outputs

    def text(self, code, **options):
        reply, outputs = self.run(code, **options)
        assert reply["status"] == "ok", reply
        return "".join(content.get("text") or content["data"]["text/plain"] for _, content in outputs)


@pytest.fixture(scope="module")
def kernel():
    with Notebook("minij") as notebook:
        yield notebook


@pytest.fixture(scope="module")
def ipython():
    with Notebook("python3") as notebook:
        notebook.text("%load_ext minij\nimport numpy as np")
        yield notebook


def test_cells_show_results_as_the_repl_does(kernel):
    _, outputs = kernel.run("a =: i. 2 3\n+/ a\necho 'é'\nf =: 3 : 0\n  < y\n)\nf 1\nNB. the end\n")
    assert "".join(content["text"] for _, content in outputs[:-1]) == "3 5 7\né\n"
    assert outputs[-1][0] == "execute_result"
    assert outputs[-1][1]["data"] == {"text/plain": "┌─┐\n│1│\n└─┘"}
    assert kernel.text("a") == "0 1 2\n3 4 5"
    assert kernel.text("b =: 1") == kernel.text("echo 1\n2", silent=True) == ""


def test_an_error_ends_the_cell_with_its_coloured_report(kernel):
    reply, [(kind, error)] = kernel.run("c =: 1\n(i. 2 3) + i. 3\nc =: 2")
    assert (reply["status"], kind, error["ename"]) == ("error", "error", "length error")
    report = "\n".join(error["traceback"])
    assert "\x1b[" in report and "Broadcastly" in report
    assert kernel.run("exit 0")[0]["ename"] == "exit"
    assert kernel.text("c") == "1"


def test_pictures_come_in_order(kernel):
    _, outputs = kernel.run("echo 1\nplot *: i: 5\necho 2\nviewmat */~ i. 5")
    assert [kind for kind, _ in outputs] == ["stream", "display_data"] * 2
    assert "<svg" in outputs[1][1]["data"]["image/svg+xml"]
    assert all(base64.b64decode(content["data"]["image/png"]).startswith(b"\x89PNG") for _, content in outputs[1::2])


def test_tab_completes(kernel):
    kernel.text("Broadsword =: 1")
    reply = kernel.client.complete("'é😀'\n1 + Broad 2", 14, reply=True, timeout=PATIENCE)["content"]
    assert {"Broadcastly", "Broadsword"} <= set(reply["matches"])
    assert (reply["cursor_start"], reply["cursor_end"]) == (9, 14)


@pytest.mark.parametrize(
    ("marked", "word"),
    [
        ("1\n+/ i.^ 3", "i."),
        ("+/ ^i. 3", "i."),
        ("i. 2 3^", "i."),
        ("+ Broad^castly", "Broadcastly"),
        ("3!:0^ y", "3!:0"),
    ],
)
def test_shift_tab_gives_help(kernel, j, marked, word):
    reply = kernel.client.inspect(marked.replace("^", ""), marked.index("^"), reply=True, timeout=PATIENCE)
    assert reply["content"]["data"] == {"text/plain": j[f"help '{word}'"]}


def test_a_console_learns_whether_an_entry_is_complete(kernel):
    for code, status in ("f =: {{", "incomplete"), ("f =: {{ y }}", "complete"):
        kernel.client.is_complete(code)
        assert kernel.client.get_shell_msg(timeout=PATIENCE)["content"]["status"] == status


def test_input_is_asked_for(kernel):
    assert kernel.text("|. 1!:1 ] 1", allow_stdin=True, stdin_hook=lambda _: kernel.client.input("abc")) == "cba"


def test_interrupt(kernel):
    reply, _ = kernel.run("kept =: 5\necho 1\n{{ while. 1 do. end. }} 0", once(kernel.manager.interrupt_kernel))
    assert reply["ename"] == "attention interrupt"
    assert kernel.text("kept") == "5"


def once(act):
    acts = [act]
    return lambda: acts and acts.pop()()


def test_the_kernel_can_be_offered_to_another_jupyter(tmp_path):
    environment = os.environ | {"JUPYTER_DATA_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-m", "minij.kernel", "install"], env=environment, check=True)
    assert json.loads((tmp_path / "kernels/minij/kernel.json").read_text())["argv"][0] == sys.executable


def test_magics_pass_arrays_in_and_out(ipython):
    ipython.text("a, y = np.arange(6).reshape(2, 3), 10")
    assert ipython.text('%%j -i a,y -o b\nb =: y * +/"1 a\n$a\n{{y}} 4') == "2 3\n4\n"
    assert ipython.text("b") == "array([ 30, 120])"
    assert ipython.text("c = %j {{y}} $a\nc") == "array([2, 3])"
    assert ipython.text("%j -i. 2") == "array([ 0, -1])"
    assert ipython.text("def f(d):\n    e = %j -i d +: d\n    return e\nf(4)") == "8"
    assert ipython.text("j = %j\nj['y']") == "10"


def test_magics_show_pictures_and_reports(ipython):
    _, [(_, picture)] = ipython.run("%j viewmat i. 3 3")
    assert "image/png" in picture["data"]
    reply, _ = ipython.run("%%j\n1 2 + 1 2 3")
    assert "length error" in reply["traceback"][0]
    assert "no variable absent" in ipython.run("%j -i absent 1")[0]["evalue"]


def test_the_notebook_gives_the_outputs_that_it_shows():
    def outputs(notebook):
        def summary(output):
            data = output.get("data", {})
            return output.output_type, output.get("text"), output.get("ename"), data.get("text/plain"), sorted(data)

        return [[summary(output) for output in cell.get("outputs", [])] for cell in notebook.cells]

    path = PROJECT / "examples/paper.ipynb"
    notebook = nbformat.read(path, as_version=4)
    shown = outputs(notebook)
    NotebookClient(notebook, timeout=PATIENCE, record_timing=False, coalesce_streams=True).execute()
    if os.environ.get("UPDATE"):
        nbformat.write(notebook, path)
    else:
        assert outputs(notebook) == shown


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page):
    text = (PROJECT / page).read_text(encoding="utf-8").replace("```", "")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert attempted and not failed


def test_the_modules_own_example():
    assert tuple(doctest.testmod(minij)) == (0, 3)
