package pointproc

// #include <pointproc/pointproc.h>
import "C"

// Role says what the values of a field mean. A later release of the library may add roles: treat one
// that you do not know as RolePlain.
type Role int32

// The roles, which pointproc/role.h explains.
const (
	RolePlain            Role = C.PP_ROLE_PLAIN
	RolePosition         Role = C.PP_ROLE_POSITION
	RoleSegment          Role = C.PP_ROLE_SEGMENT
	RoleHullVertex       Role = C.PP_ROLE_HULL_VERTEX
	RolePathSize         Role = C.PP_ROLE_PATH_SIZE
	RoleRingSize         Role = C.PP_ROLE_RING_SIZE
	RoleTriangle         Role = C.PP_ROLE_TRIANGLE
	RoleLength           Role = C.PP_ROLE_LENGTH
	RoleScatter          Role = C.PP_ROLE_SCATTER
	RoleVolume           Role = C.PP_ROLE_VOLUME
	RoleIntensity        Role = C.PP_ROLE_INTENSITY
	RoleCovariance       Role = C.PP_ROLE_COVARIANCE
	RoleVariance         Role = C.PP_ROLE_VARIANCE
	RoleSemiAxis         Role = C.PP_ROLE_SEMI_AXIS
	RoleDirection        Role = C.PP_ROLE_DIRECTION
	RoleStrike           Role = C.PP_ROLE_STRIKE
	RoleDip              Role = C.PP_ROLE_DIP
	RoleProbability      Role = C.PP_ROLE_PROBABILITY
	RolePValue           Role = C.PP_ROLE_P_VALUE
	RoleShare            Role = C.PP_ROLE_SHARE
	RoleCount            Role = C.PP_ROLE_COUNT
	RoleLabel            Role = C.PP_ROLE_LABEL
	RoleRow              Role = C.PP_ROLE_ROW
	RolePlane            Role = C.PP_ROLE_PLANE
	RoleTimeAxis         Role = C.PP_ROLE_TIME_AXIS
	RoleStandardError    Role = C.PP_ROLE_STANDARD_ERROR
	RoleBounds           Role = C.PP_ROLE_BOUNDS
	RoleClutterIntensity Role = C.PP_ROLE_CLUTTER_INTENSITY
)
