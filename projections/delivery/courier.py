"""One attempt at one delivery: pack it, then send, save or post it."""

import asyncio
import logging
import traceback
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

from incidents.errors import StorageError
from incidents.incident.delivery import Outcome
from incidents.store.database import Database
from projections.delivery import mail_folder
from projections.delivery.claims import Key
from projections.delivery.config import MailConfig
from projections.delivery.packing import NoAddress, Packer, Parcel, Settled, ToPost, ToSave, ToSend
from projections.delivery.progress import Progress
from projections.delivery.smtp import Smtp

if TYPE_CHECKING:
    from projections.delivery.posting import Poster

log = logging.getLogger(__name__)


class Courier:
    def __init__(self, db: Database, config: MailConfig, worker: str) -> None:
        self._folder = config.folder
        self._packer = Packer(db, config, worker)
        self._smtp = config.server and Smtp(config.server, config.sender.address)
        self._poster: Poster | None = None
        # Threads of its own, so that a burst of mail never takes those that answer officers.
        self._packing = ThreadPoolExecutor(1, "packing")
        self._saving = ThreadPoolExecutor(2, "saving")

    async def carry(self, key: Key, progress: Progress) -> None:
        """Raises nothing but cancellation; whatever happens is in `progress`."""
        loop = asyncio.get_running_loop()
        try:
            parcel = await loop.run_in_executor(self._packing, self._packer.pack, key)
            if parcel:
                await self._hand_over(parcel, progress)
        except StorageError as error:
            log.warning("delivery %s/%s must wait: %s", *key, error)
            progress.note([""], Outcome.DEFERRED, "データベースから報告を読み出せません。")
        except Exception as error:
            # The exception's own words may quote the report.
            kind, where = type(error).__name__, "".join(traceback.format_tb(error.__traceback__))
            log.error("delivery %s/%s failed with %s\n%s", *key, kind, where)
            if not progress.begun:
                # It would fail again, and later 報 must not wait behind it.
                progress.note([""], Outcome.REFUSED, f"送信する内容を作成できません({kind})。")

    async def rest(self) -> None:
        """Let go of connections that have not been needed for a while."""
        if self._smtp:
            await self._smtp.pool.close_idle()

    def forget_forms(self) -> None:
        self._packing.submit(self._packer.forms.clear)

    async def close(self) -> None:
        if self._smtp:
            await self._smtp.pool.close_idle(0)
        if self._poster:
            await self._poster.close()
        for threads in (self._packing, self._saving):
            await asyncio.to_thread(threads.shutdown)

    async def _hand_over(self, parcel: Parcel, progress: Progress) -> None:
        match parcel:
            case ToSend(addresses, message, pdf_digest) if self._smtp:
                progress.pdf_digest = pdf_digest
                await self._smtp.send(addresses, message, progress)
            case Settled():
                progress.begun = True
            case ToSave():
                progress.pdf_digest = parcel.pdf_digest
                await self._save(parcel, progress)
            case ToPost(url, headers, body):
                # Few installations use webhooks, and the HTTP client is slow to import.
                from projections.delivery.posting import Poster

                self._poster = self._poster or Poster()
                await self._poster.post(url, headers, body, progress)
            case NoAddress(detail):
                progress.note([""], Outcome.REFUSED, detail)

    async def _save(self, parcel: ToSave, progress: Progress) -> None:
        try:
            await asyncio.get_running_loop().run_in_executor(
                self._saving, mail_folder.save, self._folder, parcel.name, parcel.message
            )
        except OSError as error:
            detail = f"メールをファイルに保存できません: {error.strerror}"
            progress.note(parcel.addresses, Outcome.DEFERRED, detail)
        else:
            detail = f"{parcel.why}、送信せず {self._folder.name}/{parcel.name} に保存しました。"
            progress.note(parcel.addresses, Outcome.SAVED, detail)
