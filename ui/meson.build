ui_resources = gnome.compile_resources('pf-ui-resources', 'ui.gresource.xml',
  source_dir: ['.', '../data/icons'], c_name: 'pf_ui')
