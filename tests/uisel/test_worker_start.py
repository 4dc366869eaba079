"""Each test runs in an interpreter of its own, since only a process with one thread may be copied."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers start as copies only on Linux")

OPENING = """
import os, signal, sys, threading, time
from functools import partial
from uisel.progress import notice, showing_progress
from uisel.worker_start import permit_copies
from verification.runners.workers import processes

def load():
    pass

def is_a_copy(pool):
    return pool.call(eval, "hasattr(__import__('sys'), 'set_by_the_parent')")

sys.set_by_the_parent = True
"""


def ran(script, **options):
    code = OPENING + textwrap.dedent(script)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("permit_copies()", "True"),
        pytest.param("permit_copies(); signal.signal(signal.SIGCHLD, signal.SIG_IGN)", "True", id="SIGCHLD ignored"),
        ("pass", "False"),
        ("permit_copies(); threading.Thread(target=time.sleep, args=[60], daemon=True).start()", "False"),
    ],
)
def test_only_a_command_with_one_thread_is_copied(before, expected):
    done = ran(f"""
        {before}
        with processes(2) as pool:
            pool.warm_up(os.getpid)
            print(is_a_copy(pool))
    """)
    assert (done.stdout.strip(), done.stderr) == (expected, "")


def test_a_thread_that_loading_starts_rules_copies_out():
    done = ran("""
        permit_copies()
        with processes(1) as pool:
            pool.warm_up(partial(exec, "import threading, time; threading.Timer(0.5, time.time).start()"))
            print(is_a_copy(pool))
    """)
    assert done.stdout.strip() == "False"


def test_a_copy_prints_only_to_stderr_reads_no_input_and_shows_no_progress(tmp_path):
    script = """
        permit_copies()
        print("unflushed")
        with showing_progress(), processes(1, timeout=30) as pool:
            pool.warm_up(load)
            pool.call(print, "printed")
            pool.call(notice, "noticed")
            print(repr(pool.call(eval, "open(0).read()")), input())
    """
    done = ran(script, input="typed\n")
    assert (done.stdout, done.stderr) == ("unflushed\n'' typed\n", "printed\n")


@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        ("os._exit(7)", "exited with status 7"),
        ("os.kill(os.getpid(), 15); time.sleep(30)", "was killed by signal 15"),
        ("os.closerange(3, 256); time.sleep(30)", "closed the pipe to its parent"),
        ("from uisel import watchdog; watchdog.IN_FACTORY.__enter__(); time.sleep(30)", "timed out in its factory"),
    ],
)
def test_a_lost_copy_is_named_and_replaced(deed, cause):
    done = ran(f"""
        permit_copies()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with processes(1, timeout=1) as pool:
            pool.warm_up(load)
            (_, lost), = pool.outcomes(exec, ["import os, time; {deed}"])
            print(lost.cause, pool.call(abs, -3))
    """)
    assert cause in done.stdout
    assert done.stdout.endswith(" 3\n")


def test_a_copy_leaves_ctrl_c_to_its_parent():
    done = ran("""
        permit_copies()
        with processes(1) as pool:
            pool.warm_up(load)
            pool.call(signal.raise_signal, signal.SIGINT)
            print(is_a_copy(pool))
    """)
    assert done.stdout.strip() == "True"


def test_a_copy_leaves_the_start_method_to_the_code_that_it_runs():
    done = ran("""
        permit_copies()
        with processes(1) as pool:
            pool.warm_up(load)
            print(pool.call(exec, "import multiprocessing; multiprocessing.set_start_method('spawn')"))
    """)
    assert done.stdout.strip() == "None"


@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_a_stop_during_the_copying_ends_the_parent_and_no_copy_runs_its_code(stop):
    done = ran(f"""
        permit_copies()
        signal.signal(signal.{stop}, signal.default_int_handler)
        stop = lambda: os.kill(os.getpid(), signal.{stop})
        os.register_at_fork(after_in_parent=stop, after_in_child=stop)
        try:
            with processes(2) as pool:
                pool.warm_up(load)
        except KeyboardInterrupt:
            print("interrupted")
    """)
    assert done.stdout == "interrupted\n"


def test_copies_that_got_no_work_end_with_the_pool():
    done = ran("""
        import psutil
        permit_copies()
        with processes(3) as pool:
            pool.warm_up(load)
            print(len(psutil.Process().children()))
        print(len(psutil.Process().children()))
    """)
    assert done.stdout.split() == ["3", "0"]
