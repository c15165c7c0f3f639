#!/bin/sh
# Has LibreOffice write the test files again from their three sources. A .ppt is mostly padding, hence gzip.
set -e
cd "$(dirname "$0")"
work=$(mktemp -d)
convert() { soffice "-env:UserInstallation=file://$work/profile" --headless --convert-to "$@"; }
for type in docx doc odt rtf pdf; do convert $type report.fodt; done
for type in xlsx xls ods; do convert $type sightings.fods; done
for type in pptx ppt odp; do convert $type talk.fodp; done
convert 'pdf:writer_pdf_Export:{"EncryptFile":{"type":"boolean","value":"true"},"DocumentOpenPassword":{"type":"string","value":"parhelion"}}' --outdir "$work" report.fodt
mv "$work/report.pdf" locked.pdf
gzip -9nf talk.ppt
rm -r "$work"
