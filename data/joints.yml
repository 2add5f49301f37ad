# Skeleton layouts. Joints stand in file order, each with the joint that it hangs from.
# A name means the same body part in every layout, and sides end in _left or _right.
azure-kinect:
  pelvis: null
  spine_mid: pelvis        # SPINE_NAVEL
  spine_top: spine_mid     # SPINE_CHEST
  neck: spine_top
  clavicle_left: spine_top
  shoulder_left: clavicle_left
  elbow_left: shoulder_left
  wrist_left: elbow_left
  hand_left: wrist_left
  handtip_left: hand_left
  thumb_left: wrist_left
  clavicle_right: spine_top
  shoulder_right: clavicle_right
  elbow_right: shoulder_right
  wrist_right: elbow_right
  hand_right: wrist_right
  handtip_right: hand_right
  thumb_right: wrist_right
  hip_left: pelvis
  knee_left: hip_left
  ankle_left: knee_left
  foot_left: ankle_left
  hip_right: pelvis
  knee_right: hip_right
  ankle_right: knee_right
  foot_right: ankle_right
  head: neck
  nose: head
  eye_left: head
  ear_left: head
  eye_right: head
  ear_right: head
kinect-v2:
  pelvis: null             # SpineBase
  spine_mid: pelvis
  neck: spine_top
  head: neck
  shoulder_left: spine_top
  elbow_left: shoulder_left
  wrist_left: elbow_left
  hand_left: wrist_left
  shoulder_right: spine_top
  elbow_right: shoulder_right
  wrist_right: elbow_right
  hand_right: wrist_right
  hip_left: pelvis
  knee_left: hip_left
  ankle_left: knee_left
  foot_left: ankle_left
  hip_right: pelvis
  knee_right: hip_right
  ankle_right: knee_right
  foot_right: ankle_right
  spine_top: spine_mid     # SpineShoulder
  handtip_left: hand_left
  thumb_left: wrist_left
  handtip_right: hand_right
  thumb_right: wrist_right
# Jeon, Lee and Koo's 19 points, and Gu and colleagues' 12 from an RGBD camera. Both papers name
# their points only in a figure that our copies lack, so the choice of points is ours.
stick-19:
  pelvis: null
  neck: pelvis
  head: neck
  shoulder_left: neck
  elbow_left: shoulder_left
  wrist_left: elbow_left
  shoulder_right: neck
  elbow_right: shoulder_right
  wrist_right: elbow_right
  hip_left: pelvis
  knee_left: hip_left
  ankle_left: knee_left
  heel_left: ankle_left
  foot_left: heel_left
  hip_right: pelvis
  knee_right: hip_right
  ankle_right: knee_right
  heel_right: ankle_right
  foot_right: heel_right
rgbd-12:
  pelvis: null
  neck: pelvis
  hip_left: pelvis
  knee_left: hip_left
  ankle_left: knee_left
  heel_left: ankle_left
  foot_left: heel_left
  hip_right: pelvis
  knee_right: hip_right
  ankle_right: knee_right
  heel_right: ankle_right
  foot_right: heel_right
# What gaitnb.io.skeleton_from_markers builds. A file has the joints that its markers can place.
from-markers:
  pelvis: null
  sacrum: pelvis
  asis_left: sacrum        # the front corner of the pelvis
  asis_right: sacrum
  spine_mid: pelvis
  spine_top: spine_mid
  neck: spine_top
  head: neck
  shoulder_left: neck
  elbow_left: shoulder_left
  wrist_left: elbow_left
  shoulder_right: neck
  elbow_right: shoulder_right
  wrist_right: elbow_right
  hip_left: pelvis
  knee_left: hip_left
  ankle_left: knee_left
  heel_left: ankle_left
  foot_left: heel_left
  hip_right: pelvis
  knee_right: hip_right
  ankle_right: knee_right
  heel_right: ankle_right
  foot_right: heel_right
