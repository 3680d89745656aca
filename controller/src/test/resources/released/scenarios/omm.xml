<?xml version="1.0" encoding="UTF-8"?>
<omm id="CCSDS_OMM_VERS" version="2.0">
  <body>
    <segment>
      <metadata>
        <OBJECT_NAME>MADE-UP 2</OBJECT_NAME>
      </metadata>
      <data>
        <meanElements>
          <EPOCH>2026-03-01T00:00:00.000000</EPOCH>
          <MEAN_MOTION>14.9</MEAN_MOTION>
          <ECCENTRICITY>0.001</ECCENTRICITY>
          <INCLINATION>97.8</INCLINATION>
          <RA_OF_ASC_NODE>100.0</RA_OF_ASC_NODE>
          <ARG_OF_PERICENTER>90.0</ARG_OF_PERICENTER>
          <MEAN_ANOMALY>180.0</MEAN_ANOMALY>
        </meanElements>
        <tleParameters>
          <NORAD_CAT_ID>90002</NORAD_CAT_ID>
          <BSTAR>0.0001</BSTAR>
        </tleParameters>
      </data>
    </segment>
  </body>
</omm>
