#include <pointproc/base.h>

const char *pp_version(void)
{
    return PP_VERSION_STRING;
}
