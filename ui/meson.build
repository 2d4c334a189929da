ui_resources = gnome.compile_resources('pf-ui-resources', 'ui.gresource.xml',
  source_dir: ['.', '../data'], c_name: 'pf_ui')
