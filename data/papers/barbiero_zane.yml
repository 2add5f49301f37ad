# Figures reported by L. Barbiero and F. Zane, "Compact Hybrid Neural Network for Pathological Gait
# Detection Using Skeleton and Pressure Data", course report, University of Padova.
# Shares are in percent and parameters in thousands, as printed. Rows carry our method names.
table_1:
  skeleton-cnn-all-joints: {parameters: 500, accuracy: 81.5}
  skeleton-cnn: {parameters: 400, accuracy: 84.8}
  skeleton-gru-all-joints: {parameters: 975, accuracy: 70.0}
  skeleton-gru: {parameters: 925, accuracy: 71.6}
  skeleton-inception-all-joints: {parameters: 750, accuracy: 83.4}
  skeleton-inception: {parameters: 350, accuracy: 83.8}
table_2:
  pressure-cnn-10: {parameters: 250, accuracy: 39.8}
  pressure-cnn-50: {parameters: 285, accuracy: 42.5}
  pressure-cnn: {parameters: 330, accuracy: 43.7}
  pressure-cnn-200: {parameters: 420, accuracy: 43.3}
  pressure-cnn-500: {parameters: 690, accuracy: 43.7}
  pressure-cnn-1000: {parameters: 1140, accuracy: 43.6}
  pressure-cnn-1500: {parameters: 1590, accuracy: 43.5}
table_5:
  skeleton-cnn: {loss: 0.68, accuracy: 85.5}
  pressure-cnn: {loss: 2.27, accuracy: 43.8}
  hybrid-0step: {loss: 0.56, accuracy: 85.7}
  hybrid-1step: {loss: 0.74, accuracy: 79.2}
  hybrid-3step: {loss: 0.50, accuracy: 86.9}
# One-versus-rest accuracy, sensitivity, specificity and precision.
per_class:
  skeleton-cnn:  # Table 3
    antalgic: [91.2, 76.4, 94.2, 72.4]
    lurching: [97.2, 91.4, 98.4, 91.8]
    normal: [94.9, 89.5, 96.0, 81.7]
    steppage: [94.2, 78.6, 97.4, 85.6]
    stiff-legged: [99.1, 96.4, 99.6, 98.1]
    trendelenburg: [94.2, 80.5, 97.0, 84.3]
  pressure-cnn:  # Table 4
    antalgic: [80.5, 39.5, 88.6, 41.0]
    lurching: [81.1, 38.2, 89.7, 42.6]
    normal: [88.2, 75.0, 90.8, 62.0]
    steppage: [76.5, 27.7, 86.3, 28.8]
    stiff-legged: [80.3, 45.9, 87.2, 41.7]
    trendelenburg: [81.4, 37.7, 90.2, 43.5]
  hybrid-3step:  # Table 6
    antalgic: [93.0, 84.1, 94.7, 76.1]
    lurching: [97.1, 89.1, 98.7, 93.3]
    normal: [96.0, 95.5, 96.1, 83.0]
    steppage: [93.6, 75.5, 97.3, 84.7]
    stiff-legged: [98.9, 98.6, 98.9, 94.8]
    trendelenburg: [94.3, 75.9, 98.0, 88.4]
subject_12: 96.7  # hybrid-3step, section VI-B
# The accuracy that they quote for the data set's own authors, Jun et al. (2021).
quoted_for_jun: 93.4
