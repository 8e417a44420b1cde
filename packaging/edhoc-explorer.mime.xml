<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-edhoc-scenario+json">
    <comment>EDHOC scenario</comment>
    <sub-class-of type="application/json"/>
    <icon name="edhoc-explorer"/>
    <glob pattern="*.edhoc.json" weight="60"/>
  </mime-type>
  <mime-type type="text/x-edhoc-definition">
    <comment>EDHOC protocol definition</comment>
    <sub-class-of type="text/plain"/>
    <icon name="edhoc-explorer"/>
    <glob pattern="*.edhoc"/>
  </mime-type>
</mime-info>
