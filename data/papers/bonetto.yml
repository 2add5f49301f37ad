# Bonetto et al., arXiv:1911.08608: section III and Table IV. Accuracy in percent, on a tenth of one
# person's shuffled cycles, of which half are anomalous.
accuracy: {seq2seq-cnn: 100.0, svm: 98.08, prediction-error: 91.3}
# Table IV, the SVM's confusion matrix, in percent of the test cycles: truth, then answer.
svm_confusion:
  normal: {normal: 47.38, anomalous: 1.92}
  anomalous: {normal: 0.00, anomalous: 50.70}
