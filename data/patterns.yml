# Gait patterns for the simulator. Each adds to the fields of gaitnb.simulate.style.Style, in
# proportion to its severity: `body` to the whole walk, `leg` to the affected side and `other_leg`
# to the opposite one. `side` is the side that is affected unless you say otherwise.
# The amounts are our own, chosen to show the textbook sign plainly at severity 1. They were not
# measured on patients.
normal:
  meaning: No change to the person's own way of walking.
toe-in:
  meaning: The foot points inwards, as when the thigh bone or shin is twisted inwards.
  side: both
  body: {speed: -0.05}
  leg: {toe_out_deg: -15, knee_out_deg: -7, inversion_deg: 2, tibialis: 0.15, peroneus: -0.15}
toe-out:
  meaning: The foot points outwards, as when the hip or shin is turned out.
  side: both
  body: {speed: -0.04}
  leg: {toe_out_deg: 15, knee_out_deg: 7, roll_over: -0.08, peroneus: 0.2, gastrocnemius: -0.1}
supination:
  meaning: The foot rolls onto its outer edge and absorbs shock poorly.
  side: both
  body: {speed: -0.03}
  leg: {inversion_deg: 12, toe_out_deg: -2, varus_deg: 2, arch: 0.3, tibialis: 0.3, peroneus: -0.3}
pronation:
  meaning: The foot rolls onto its inner edge, and the knee follows it inwards.
  side: both
  body: {speed: -0.03}
  leg: {inversion_deg: -11, toe_out_deg: 2, varus_deg: -2, arch: -0.4, tibialis: -0.2, peroneus: 0.35}
asymmetric:
  meaning: One leg takes shorter, quicker steps, as with legs of unequal length.
  side: right
  leg: {step_length: -0.14, step_time: -0.06, knee_deg: 4, gastrocnemius: -0.2}
  other_leg: {step_length: 0.08, step_time: 0.06}
antalgic:
  meaning: Pain makes the walker hurry off one leg, load it less and push off weakly.
  side: right
  body: {speed: -0.4, cadence: 0.18, trunk_lean_deg: 3}
  leg: {step_time: 0.14, load: -0.35, roll_over: -0.4, knee_deg: 7, gastrocnemius: -0.5}
  other_leg: {step_time: -0.2, step_length: -0.25}
lurching:
  meaning: A weak gluteus maximus. The trunk is thrown back as that leg takes the weight, to keep the hip from folding.
  side: right
  body: {speed: -0.7, cadence: -0.2}
  leg: {lurch_back_deg: 20, knee_deg: 5}
  other_leg: {step_time: 0.12, step_length: 0.1, lift_m: 0.04, reach_m: 0.12}
steppage:
  meaning: A weak tibialis anterior lets the foot hang, so the knee lifts high and the toes land first.
  side: right
  body: {speed: -0.58, cadence: -0.15}
  leg: {lift_m: 0.17, foot_drop_deg: 25, step_time: 0.18, tibialis: -1.6, rectus: 0.4}
stiff-legged:
  meaning: A knee that will not bend. The hip lifts and the leg swings round in an arc to clear the floor.
  side: left
  body: {speed: -0.48, cadence: -0.12}
  leg: {stiffness: 0.9, circumduction_m: 0.27, foot_out_m: 0.06, hip_hike_deg: 9, step_time: 0.12, toe_out_deg: 6, rectus: 0.6}
  other_leg: {lurch_side_deg: 6}
trendelenburg:
  meaning: A weak gluteus medius. While that leg bears the weight the pelvis drops on the other side, and the trunk leans over the weak hip.
  side: right
  body: {speed: -0.75}
  leg: {lurch_side_deg: 6, hip_shift_m: 0.03}
  other_leg: {hip_hike_deg: -8}
genu-varum:
  meaning: Bow legs. The knee lies outside the line from hip to ankle, which loads its inner half.
  side: both
  leg: {varus_deg: 8, inversion_deg: 2, lurch_side_deg: 1}
pes-planus:
  meaning: Flat feet. The arch sinks, the middle of the sole bears weight and push-off is weaker.
  side: both
  leg: {arch: -1, inversion_deg: -3, toe_out_deg: 3, roll_over: -0.1, tibialis: 0.2, peroneus: -0.2}
hindfoot-valgus:
  meaning: The heel tilts outwards, so the ankle sits inside the point where the heel meets the floor.
  side: both
  leg: {inversion_deg: -10, varus_deg: -1}
forward-head:
  meaning: The head is carried in front of the shoulders.
  body: {neck_forward_deg: 22, trunk_lean_deg: 2}
shuffling:
  meaning: Short, quick, flat steps with a stoop and still arms, as in Parkinson's disease.
  side: both
  body: {speed: -0.65, cadence: 0.35, trunk_lean_deg: 9, neck_forward_deg: 10, variability: 0.5}
  leg: {roll_over: -0.7, clearance: -0.9, knee_deg: 10, arm_swing: -1.2, elbow_deg: 25, gastrocnemius: -0.4}
hemiplegic:
  meaning: One side is weak and stiff after a stroke. The leg swings round with a hanging foot, and the arm stays bent.
  side: right
  body: {speed: -0.65, step_width_m: 0.04, variability: 0.5}
  leg:
    {stiffness: 0.65, circumduction_m: 0.11, hip_hike_deg: 6, foot_drop_deg: 18, inversion_deg: 7,
     step_time: 0.2, load: -0.25, arm_swing: -2, elbow_deg: 65, tibialis: -0.9, gastrocnemius: -0.6}
  other_leg: {step_time: -0.14, step_length: -0.25, lurch_side_deg: 4}
cautious:
  meaning: Slow, short, wide steps with longer on both feet, from fear of falling or in early dementia.
  side: both
  body: {speed: -0.3, step_width_m: 0.05, double_support: 0.025, variability: 0.8}
  leg: {roll_over: -0.15, knee_deg: 4, arm_swing: -0.4}
trunk-posture:
  meaning: The trunk is held bent forwards and to one side, as with back pain.
  side: right
  body: {speed: -0.08, trunk_lean_deg: 13}
  leg: {trunk_tilt_deg: 7}
