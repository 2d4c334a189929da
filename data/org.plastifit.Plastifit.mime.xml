<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-plastifit-project">
    <comment>Plastifit project</comment>
    <icon name="org.plastifit.Plastifit"/>
    <glob pattern="*.pfit"/>
    <magic>
      <match type="string" offset="0" value="\x89PFIT\r\n\x1a"/>
    </magic>
  </mime-type>
</mime-info>
