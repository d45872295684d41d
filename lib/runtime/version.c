#include <pointproc/base.h>

const char *pp_version(void)
{
    return PP_VERSION_STRING;
}

int32_t pp_version_number(void)
{
    return PP_VERSION_NUMBER;
}
