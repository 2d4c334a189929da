<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/plastifit/Plastifit">
    <file>view-pane.ui</file>
    <file>views.css</file>
    <file>window.ui</file>
  </gresource>
</gresources>
