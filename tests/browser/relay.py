"""A slow line to a server of our own: it delays the page's socket, and passes files at once."""

import asyncio
from contextlib import contextmanager, suppress
from threading import Thread
from urllib.parse import urlsplit


class Relay:
    def __init__(self, address, seconds):
        self.seconds, self.address = seconds, None
        self._port, self._loop = urlsplit(address).port, asyncio.new_event_loop()
        self._is_open = asyncio.Event()
        self._is_open.set()

    @contextmanager
    def stalled(self):
        """Holds the socket's messages back, and then delivers them all together."""
        self._loop.call_soon_threadsafe(self._is_open.clear)
        try:
            yield
        finally:
            self._loop.call_soon_threadsafe(self._is_open.set)

    @contextmanager
    def running(self):
        thread = Thread(target=self._loop.run_forever, daemon=True)
        thread.start()
        server = self._run(asyncio.start_server(self._join, "127.0.0.1", 0))
        self.address = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        try:
            yield self
        finally:
            self._run(self._close(server))
            self._loop.call_soon_threadsafe(self._loop.stop)
            thread.join()
            self._loop.close()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    async def _close(self, server):
        server.close()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    async def _join(self, from_browser, to_browser):
        with suppress(asyncio.CancelledError, OSError):
            request = await from_browser.read(2**16)
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self._port)
            to_server.write(request)
            is_slow = b"upgrade: websocket" in request.lower()
            await asyncio.gather(
                self._pass_on(from_browser, to_server, is_slow),
                self._pass_on(from_server, to_browser, is_slow),
            )

    async def _pass_on(self, reader, writer, is_slow):
        under_way = asyncio.Queue()

        async def receive():
            with suppress(OSError):
                while data := await reader.read(2**20):
                    under_way.put_nowait((self._loop.time() + self.seconds, data))
            under_way.put_nowait(None)

        async def deliver():
            while parcel := await under_way.get():
                due, data = parcel
                if is_slow:
                    await asyncio.sleep(due - self._loop.time())
                    await self._is_open.wait()
                writer.write(data)
                await writer.drain()

        receiving = asyncio.create_task(receive())
        try:
            await deliver()
        finally:
            receiving.cancel()
            writer.close()
