"""Runs aiosmtpd with STARTTLS and AUTH, and prints its port. Arguments: PEM of key and chain, file for the mail."""
import asyncio
import pathlib
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult


class Handler:
    async def handle_DATA(self, server, session, envelope):
        pathlib.Path(sys.argv[2]).write_bytes(envelope.original_content)
        return "250 stored"


def check(server, session, envelope, mechanism, login):
    return AuthResult(success=(login.login, login.password) == (b"app", b"secret"), handled=False)


async def main():
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(sys.argv[1])
    options = dict(hostname="localhost", tls_context=context, require_starttls=True, auth_required=True)
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), authenticator=check, **options), "127.0.0.1", 0
    )
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


asyncio.run(main())
