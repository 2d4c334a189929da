render_sources = files(
  'pf-display.c',
)

render_deps = [core_dep]
foreach name : ['epoxy', 'cglm', 'pangocairo', 'gdk-pixbuf-2.0']
  render_deps += dependency(name, include_type: 'system')
endforeach

render_lib = static_library('plastifit-render', render_sources, dependencies: render_deps)
render_dep = declare_dependency(link_with: render_lib, dependencies: render_deps)
