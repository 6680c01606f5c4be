"""What other processes do to a book. They are forked from a server that has imported this."""

import itertools
import multiprocessing
import os
import signal
import sys

from core.book.contents import Book
from core.book.errors import BookError
from tests.core.book.samples import names, person, set_key_iterations

NOBODY = 65534
CRASHED = 9
_CONTEXT = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
_CONTEXT.set_forkserver_preload(["pytest", __name__])


def start(work, *arguments):
    """The process, and the end of a pipe on which it reports."""
    receiver, sender = _CONTEXT.Pipe(duplex=False)
    process = _CONTEXT.Process(target=_run, args=(work, sender, *arguments), daemon=True)
    process.start()
    sender.close()
    return process, receiver


def messages(receiver):
    try:
        while True:
            yield receiver.recv()
    except EOFError:
        receiver.close()


def finish(work, *arguments):
    process, receiver = start(work, *arguments)
    said = list(messages(receiver))
    process.join()
    return process.exitcode, said


def _run(work, sender, *arguments):
    set_key_iterations(10)
    work(sender.send, *arguments)


def edition(number):
    return person(f"Edition {number}", savings=number, notes=f"{number:09} " * 1500 + "end")


def write_for_ever(say, folder, passphrase):
    book = Book.open(folder, passphrase)
    for number in itertools.count(int(book.client(1).savings) + 1):
        client = edition(number)
        book.store_imported([(client_id, client, "key") for client_id in (1, 2, 3)])
        say(number)


def hold_open(say, folder):
    book = Book.open(folder)
    while True:
        say(names(book))


def try_to_open(say, folder):
    try:
        Book.open(folder)
    except BookError as error:
        say(str(error))


def crash_at_step(_, folder, passphrase, step, method, argument):
    """Dies just before its `step`th change to the folder."""
    book = Book.open(folder, passphrase)
    steps = itertools.count()

    def die(event, _):
        if event in ("os.rename", "os.remove", "os.rmdir", "os.mkdir") and next(steps) == step:
            os._exit(CRASHED)

    sys.addaudithook(die)
    getattr(book, method)(argument)


def _try_everything(say, book):
    for action in (
        lambda: book.store_imported([(None, edition(number), "key") for number in range(50)]),
        book.back_up,
        lambda: book.set_passphrase("a new one"),
        lambda: book.restore(book.backups()[0]),
    ):
        try:
            action()
            say("done")
        except BookError as error:
            say(str(error))
    say(names(book))


def work_on_a_full_disk(say, folder):
    import resource

    book = Book.open(folder)
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, resource.RLIM_INFINITY))
    _try_everything(say, book)
    resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    book.add(person("Later"))


def work_without_privileges(say, folder):
    if os.getuid() == 0:
        os.setuid(NOBODY)
    try:
        book = Book.open(folder)
    except BookError as error:
        say(str(error))
    else:
        _try_everything(say, book)
