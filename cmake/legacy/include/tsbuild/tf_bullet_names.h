// tf once used Bullet's types. It now has copies of them under names of its own.
#pragma once
#include <tf/LinearMath/Transform.h>

typedef tfScalar btScalar;
typedef tf::Vector3 btVector3;
typedef tf::Quaternion btQuaternion;
typedef tf::Matrix3x3 btMatrix3x3;
typedef tf::Transform btTransform;
