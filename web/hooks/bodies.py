"""Reading a callback's body, within a limit."""

from fastapi import HTTPException, Request

MAX_BODY_BYTES = 256_000


async def limited_body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY_BYTES:
            raise HTTPException(413)
    return bytes(body)
