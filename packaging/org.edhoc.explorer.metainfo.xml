<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.edhoc.explorer</id>
  <name>EDHOC Explorer</name>
  <summary>Learn, attack and debug the EDHOC key exchange</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>Apache-2.0</project_license>
  <description>
    <p>
      EDHOC Explorer runs the key exchange of RFC 9528 between two real parties, and shows every
      byte of its messages and every key of its schedule.
    </p>
    <ul>
      <li>Lessons, a presentation mode and figures for teaching</li>
      <li>Attacks and key leaks, with verdicts computed from the actual bytes</li>
      <li>Diagnosis of captures, logs and live peers, down to the faulty byte</li>
    </ul>
    <p>It displays secrets, and is no production stack.</p>
  </description>
  <url type="homepage">https://www.rfc-editor.org/info/rfc9528</url>
  <launchable type="desktop-id">edhoc-explorer.desktop</launchable>
  <provides>
    <binary>edhoc-explorer</binary>
    <binary>edhoc-cli</binary>
    <mediatype>application/x-edhoc-scenario+json</mediatype>
    <mediatype>text/x-edhoc-definition</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
