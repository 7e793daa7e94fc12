"""Prints genmsg's MD5 and full text for every message and service that is installed, as JSON."""
import glob
import json
import os

import genmsg
import genmsg.msg_loader as loader

search = {each.split("/")[3]: [each] for each in glob.glob("/usr/share/*/msg")}
answers = []
for file in sorted(glob.glob("/usr/share/*/msg/*.msg") + glob.glob("/usr/share/*/srv/*.srv")):
    name, extension = os.path.splitext(os.path.basename(file))
    full_name = "%s/%s" % (file.split("/")[3], name)
    context = genmsg.MsgContext.create_default()
    spec = (loader.load_msg_from_file if extension == ".msg" else loader.load_srv_from_file)(context, file, full_name)
    try:
        loader.load_depends(context, spec, search)
    except loader.MsgNotFound:
        continue  # Debian can install a package without the definitions that it embeds.
    parts = [spec] if extension == ".msg" else [spec.request, spec.response]
    answers.append({
        "type": full_name,
        "isService": extension == ".srv",
        "md5": genmsg.compute_md5(context, spec),
        "parts": [[genmsg.compute_md5(context, part), genmsg.compute_full_text(context, part)] for part in parts],
    })
print(json.dumps(answers))
