;;; sbcl --script save-executable.lisp OUTPUT SYSTEM ENTRY-POINT FOLDER...
;;; Loads an ASDF system that lies below one of the folders, and saves an image that calls the entry point.
(require :asdf)

(destructuring-bind (output system entry-point &rest folders) (rest sb-ext:*posix-argv*)
  (asdf:initialize-source-registry
   `(:source-registry
     ,@(loop for folder in folders
             collect (list :tree (uiop:parse-native-namestring folder :ensure-directory t)))
     :inherit-configuration))
  ;; ASDF compares times in whole seconds, so it would miss a quick edit.
  (asdf:load-system (string-downcase system) :force t)
  (let ((main (fdefinition (read-from-string entry-point)))
        (file (ensure-directories-exist (uiop:parse-native-namestring output))))
    (sb-ext:save-lisp-and-die file :executable t :save-runtime-options t
                                   :toplevel (lambda () (funcall main) (sb-ext:exit)))))
