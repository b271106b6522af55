"""Reads a signed mail with the email package and dkimpy, and prints what they find. Arguments: file, key records."""
import email
import email.policy
import pathlib
import sys

import dkim

raw = pathlib.Path(sys.argv[1]).read_bytes()
message = email.message_from_bytes(raw, policy=email.policy.default)
for part in message.walk():
    for defect in [*part.defects, *(defect for value in part.values() for defect in value.defects)]:
        # Outlook needs encoded words in the name parameter, so one that is not ASCII has them.
            if part.get_filename("").isascii() or "encoded" not in str(defect):
                print("defect", repr(defect))
print(message["Subject"])
print(message["To"].addresses[0].display_name)
print(message.get_body(("plain",)).get_content().strip())
print(next(message.iter_attachments()).get_filename())
for index in range(2):
    lookup = lambda name, timeout=5: sys.argv[2 if name.startswith(b"rsa.") else 3].encode()
    print(dkim.DKIM(raw).verify(idx=index, dnsfunc=lookup))
