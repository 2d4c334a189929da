subdir('cli')

app_sources = files(
  'main.c',
  'pf-application.c',
  'pf-installation.c',
  'pf-window.c',
  'pf-workspace.c',
)

subdir('views')

app_deps = [
  render_dep,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

plastifit = executable('plastifit', app_sources, ui_resources, schemas,
  dependencies: app_deps, build_by_default: false)

alias_target('programs', plastifit, plastifit_cli, schemas)
