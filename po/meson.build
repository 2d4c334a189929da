# tools/translations updates the files here. The programs list these targets among their sources,
# so that either one, built alone, is translated.
translations = i18n.gettext(meson.project_name(), preset: 'glib')[0]
