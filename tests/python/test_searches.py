"""A search as an iterator: its errors and its end, signals, threads and forks."""

import gc
import signal
import subprocess
import unittest
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from types import ModuleType
from unittest import mock

from support import HERE, PATIENCE, output, python, sample

from sprite_cc import CurryError, SuspensionWarning


class TakingTurns(unittest.TestCase):
    parallel = False

    @property
    def curry(self) -> ModuleType:
        return sample(self.parallel)

    def script(self, text: str) -> list[str]:
        """Runs in another interpreter, with the module as `curry`."""
        start = f"import sys; sys.path.append({str(HERE)!r}); import support; curry = support.sample({self.parallel})"
        *command, body = python(text)
        return [*command, f"{start}\n{body}"]

    def test_endless_searches_interleave(self) -> None:
        pairs = zip(self.curry.count(0), self.curry.count(2**63 - 2), strict=True)
        self.assertEqual(list(islice(pairs, 4)), [(it, 2**63 - 2 + it) for it in range(4)])

    def test_the_end_stays(self) -> None:
        search = self.curry.upTo(2)
        self.assertEqual((list(search), list(search), list(self.curry.upTo(0))), ([1, 2], [], []))

    def test_an_error_comes_after_the_values_before_it(self) -> None:
        search = self.curry.broken("no λ %s")
        self.assertEqual(next(search), 1)
        with self.assertRaisesRegex(CurryError, "^no λ %s$"):
            next(search)
        self.assertEqual(list(search), [])

    def test_an_exit_and_a_full_heap_end_only_the_search(self) -> None:
        other = self.curry.count(0)
        next(other)
        with self.assertRaisesRegex(CurryError, "3"):
            next(self.curry.quit())
        with self.assertRaisesRegex(CurryError, "out of memory"):
            next(self.curry.hungry(10**7).configure(max_heap="4M"))
        self.assertEqual(next(other), 1)

    def test_options(self) -> None:
        search = self.curry.count(0).configure(search="dfs", first=3, stats=False)
        self.assertEqual(next(search), 0)
        with self.assertRaisesRegex(ValueError, "only before it starts"):
            search.configure(first=1)
        self.assertEqual(list(search), [1, 2])
        with self.assertRaisesRegex(CurryError, "fair, dfs or bfs"):
            next(self.curry.count(0).configure(search="best"))
        with self.assertRaisesRegex(ValueError, "blank"):
            self.curry.count(0).configure(search="dfs --stats")

    def test_a_suspension_is_a_warning(self) -> None:
        with self.assertWarnsRegex(SuspensionWarning, "waiting") as caught:
            self.assertEqual(list(self.curry.waiting()), [1])
        self.assertEqual(caught.filename, __file__)

    def test_each_way_to_end_frees_once(self) -> None:
        library = self.curry.count(0)._callee.library
        with mock.patch.object(library, "free", wraps=library.free) as free:
            with self.curry.count(0) as closed:
                next(closed)
            closed.close()
            self.assertEqual((list(closed), free.call_count), ([], 1))
            list(ended := self.curry.upTo(2))
            self.assertEqual(free.call_count, 2)
            next(self.curry.count(0))
            del closed, ended
            self.assertEqual(free.call_count, 3)

    def test_a_search_in_a_cycle_is_collected(self) -> None:
        holder: list[object] = []
        holder.append(self.curry.perm([holder]))
        alive = weakref.ref(holder[0])
        del holder
        gc.collect()
        self.assertIsNone(alive())

    def test_it_goes_on_after_a_timeout(self) -> None:
        search = self.curry.slow(10**7)
        with self.assertRaises(TimeoutError):
            search.next_within(0)
        self.assertEqual(search.next_within(PATIENCE), 0)

    def test_threads_share_the_values_of_a_search(self) -> None:
        search = self.curry.upTo(3000)
        with ThreadPoolExecutor(4) as threads:
            shares: list[list[int]] = list(threads.map(list, [search] * 4))
        self.assertEqual(sorted(it for share in shares for it in share), list(range(1, 3001)))

    def test_other_threads_run_and_may_close_a_search(self) -> None:
        search = self.curry.spin(0)
        with ThreadPoolExecutor(1) as thread, search:
            values = thread.submit(list, search)
            while not search._is_running:
                self.assertFalse(values.done())
            self.assertEqual(list(self.curry.upTo(2)), [1, 2])
            self.assertFalse(values.done())
        self.assertEqual(values.result(), [])

    def test_ctrl_c(self) -> None:
        script = """
            import signal
            signal.signal(signal.SIGINT, signal.default_int_handler)
            try:
                next(search := curry.announce().configure(search="dfs"))
            except KeyboardInterrupt:
                print(search, *curry.plus(1, 2))
        """
        with subprocess.Popen(self.script(script), stdout=subprocess.PIPE, text=True) as child:
            try:
                assert child.stdout
                self.assertEqual(child.stdout.readline(), "begun\n")
                child.send_signal(signal.SIGINT)
                self.assertEqual(child.communicate(timeout=PATIENCE)[0], "<search of announce> 3\n")
            finally:
                child.kill()

    def test_an_interrupt_loses_no_value(self) -> None:
        search = self.curry.upTo(2)
        library = search._callee.library
        find = library.next

        def find_and_interrupt(*arguments: object) -> None:
            find(*arguments)
            raise KeyboardInterrupt

        with mock.patch.object(library, "next", find_and_interrupt), self.assertRaises(KeyboardInterrupt):
            next(search)
        self.assertEqual(list(search), [1, 2])

    def test_a_signal_handler_may_close_the_search(self) -> None:
        script = """
            import signal
            search = curry.spin(0)
            signal.signal(signal.SIGALRM, lambda *_: search.close())
            signal.setitimer(signal.ITIMER_REAL, 0.02)
            print(list(search))
        """
        self.assertEqual(output(self.script(script)), "[]\n")

    def test_output_keeps_its_order(self) -> None:
        script = "print('a'); print(*curry.say('bc')); next(curry.say('d'))"
        self.assertEqual(output(self.script(script)), "a\nbc\n2\nd\n")

    def test_fork_and_exit_while_a_thread_searches(self) -> None:
        script = """
            import os, sys, threading
            busy, paused = curry.spin(0), curry.count(0)
            threading.Thread(target=next, args=[busy], daemon=True).start()
            next(paused)
            if os.fork() == 0:
                try:
                    next(paused)
                except RuntimeError as error:
                    print(error, *curry.upTo(2))
                busy.close()
                sys.exit()
            print(os.wait()[1], next(paused))
        """
        expected = "the search of count belongs to the process that opened it 1 2\n0 1\n"
        self.assertEqual(output(self.script(script)), expected)


class InParallel(TakingTurns):
    parallel = True
