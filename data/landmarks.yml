# Where the simulator puts each joint and marker: its segment, then forward, outward and up from
# that segment's origin, as shares of the person's height. Limbs' segments start at their upper
# joint and the foot's at the ankle. A name with a side (knee_left, LKNE) is listed once.
joints:
  pelvis: [pelvis, 0, 0, 0]
  spine_mid: [trunk, 0, 0, 0.1]
  spine_top: [trunk, 0, 0, 0.18]
  neck: [neck, 0, 0, 0]
  head: [head, 0, 0, 0]
  nose: [head, 0.085, 0, 0.005]
  eye: [head, 0.07, 0.017, 0.025]
  ear: [head, 0.01, 0.047, 0.025]
  clavicle: [trunk, 0, 0.02, 0.28]
  shoulder: [upper_arm, 0, 0, 0]
  elbow: [forearm, 0, 0, 0]
  wrist: [forearm, 0, 0, -0.14]
  hand: [forearm, 0, 0, -0.19]
  handtip: [forearm, 0, -0.01, -0.24]
  thumb: [forearm, 0.02, -0.02, -0.2]
  hip: [thigh, 0, 0, 0]
  knee: [shank, 0, 0, 0]
  ankle: [foot, 0, 0, 0]
  heel: [foot, -0.035, 0, -0.025]
  foot: [foot, 0.085, 0, -0.025]
# Azure Kinect puts the ankle a little way up the shin, and the foot near the floor.
azure-kinect:
  neck: [trunk, 0, 0, 0.31]
  ankle: [shank, 0, 0, -0.22]
  foot: [foot, 0.085, 0, -0.037]
# Kinect v2 has fewer joints in the spine, and spreads them further.
kinect-v2:
  spine_mid: [trunk, 0, 0, 0.16]
  spine_top: [trunk, 0, 0, 0.28]
# The 16 lower-limb markers of Plug-in Gait.
markers:
  ASI: [pelvis, 0.035, 0.07, 0.045]
  PSI: [pelvis, -0.075, 0.027, 0.045]
  THI: [thigh, 0, 0.048, -0.15]
  KNE: [thigh, 0, 0.034, -0.245]
  TIB: [shank, 0, 0.034, -0.15]
  ANK: [shank, 0, 0.024, -0.246]
  HEE: [foot, -0.04, 0, -0.015]
  TOE: [foot, 0.08, 0, -0.015]
