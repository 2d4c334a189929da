# The hand-over needs only GLib, so this program also builds quickly under ThreadSanitizer.
job_test = executable('test-job', 'test-job.c', '../../src/app/work/pf-job.c',
  include_directories: includes, dependencies: dependency('gio-2.0', include_type: 'system'))
test('job', job_test, env: test_env, protocol: 'tap', suite: 'app', timeout: 300)
