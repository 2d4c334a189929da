<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/plastifit/Plastifit/shaders">
    <file>canvas.frag</file>
    <file>canvas.vert</file>
    <file>mesh.frag</file>
    <file>mesh.vert</file>
    <file>slice.frag</file>
    <file>slice.vert</file>
  </gresource>
</gresources>
