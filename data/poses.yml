# The order in which pose trackers list their points, where a file gives only numbers. The names are
# those of data/markers.yml. Among layouts of one length, the one that makes a body is taken.
COCO: [nose, left_eye, right_eye, left_ear, right_ear, left_shoulder, right_shoulder, left_elbow,
  right_elbow, left_wrist, right_wrist, left_hip, right_hip, left_knee, right_knee, left_ankle, right_ankle]
Human3.6M: [pelvis, right_hip, right_knee, right_ankle, left_hip, left_knee, left_ankle, spine, neck, nose,
  head, left_shoulder, left_elbow, left_wrist, right_shoulder, right_elbow, right_wrist]
MPI-INF-3DHP: [crown, neck, right_shoulder, right_elbow, right_wrist, left_shoulder, left_elbow, left_wrist,
  right_hip, right_knee, right_ankle, left_hip, left_knee, left_ankle, pelvis, spine, head]
OpenPose's COCO: [nose, neck, right_shoulder, right_elbow, right_wrist, left_shoulder, left_elbow, left_wrist,
  right_hip, right_knee, right_ankle, left_hip, left_knee, left_ankle, right_eye, left_eye, right_ear, left_ear]
BODY_25: [nose, neck, right_shoulder, right_elbow, right_wrist, left_shoulder, left_elbow, left_wrist, pelvis,
  right_hip, right_knee, right_ankle, left_hip, left_knee, left_ankle, right_eye, left_eye, right_ear, left_ear,
  left_big_toe, left_small_toe, left_heel, right_big_toe, right_small_toe, right_heel]
Halpe: [nose, left_eye, right_eye, left_ear, right_ear, left_shoulder, right_shoulder, left_elbow, right_elbow,
  left_wrist, right_wrist, left_hip, right_hip, left_knee, right_knee, left_ankle, right_ankle, head, neck, pelvis,
  left_big_toe, right_big_toe, left_small_toe, right_small_toe, left_heel, right_heel]
MediaPipe: [nose, left_eye_inner, left_eye, left_eye_outer, right_eye_inner, right_eye, right_eye_outer, left_ear,
  right_ear, mouth_left, mouth_right, left_shoulder, right_shoulder, left_elbow, right_elbow, left_wrist,
  right_wrist, left_pinky, right_pinky, left_index, right_index, left_thumb, right_thumb, left_hip, right_hip,
  left_knee, right_knee, left_ankle, right_ankle, left_heel, right_heel, left_foot_index, right_foot_index]
