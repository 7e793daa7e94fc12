# Stands in for std_msgs/Header where no std_msgs package is found. The MD5 is the same.
uint32 seq
time stamp
string frame_id
