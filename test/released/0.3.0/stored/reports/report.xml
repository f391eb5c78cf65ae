<?xml version="1.0" encoding="UTF-8"?>
<!-- Hashwright report, version 1 -->
<testsuites name="Hashwright" tests="4" failures="1" errors="1" skipped="1">
  <testsuite name="/WORKSPACE/data" tests="4" failures="1" errors="1" skipped="1" timestamp="2027-01-02T14:30:14Z">
    <properties>
      <property name="verdict" value="failed"/>
      <property name="summary" value="1 file matches; 1 does not match; 1 missing; 1 file has no checksum"/>
    </properties>
    <testcase classname="SHA256SUMS" name="b">
      <failure message="mismatch. Listed in SHA256SUMS." type="mismatch">expected 3e23e8160039594a33894f6564e1b1348bbd7a0088d42c4acb73eeaed59c009d
actual   41f0c27c00e8018f7715b5f50f67b5b54c229c1b843a014152785d9005f58fde</failure>
    </testcase>
    <testcase classname="SHA256SUMS" name="gone">
      <error message="missing. Listed in SHA256SUMS." type="missing"></error>
    </testcase>
    <testcase classname="/WORKSPACE/data" name="c">
      <skipped message="unlisted."></skipped>
    </testcase>
    <testcase classname="SHA256SUMS" name="a"/>
    <system-out>Checked against: SHA256SUMS.
Possible corruption: these files do not match, although they have not been edited since the checksum file was made: b</system-out>
  </testsuite>
</testsuites>
