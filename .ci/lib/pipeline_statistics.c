// Compiles SPIR-V compute shaders in the first Vulkan device, and prints what its compiler says of each. Runs nothing.
//
// Each line of input is a file's name, then a tab, then words such as `2:sampled` for its bindings. The first line of
// output names the device. Each later one is a file's name and its statistics, as `NAME=VALUE`, between tabs.

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

enum { MAX_BINDINGS = 64, MAX_STATISTICS = 64, MAX_LINE = 8192 };

#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define LOAD(name) PFN_##name name = (PFN_##name)vkGetDeviceProcAddr(device, #name)

static void require(int holds, const char *what, const char *subject) {
    if (!holds) {
        fprintf(stderr, "%s: %s\n", subject, what);
        exit(1);
    }
}

// With the robust access that wgpu asks for, since that changes the code for loads and stores.
static VkDevice open_device(void) {
    VkApplicationInfo application = {TYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo instance_info = {TYPE(INSTANCE_CREATE_INFO), .pApplicationInfo = &application};
    VkInstance instance;
    require(vkCreateInstance(&instance_info, NULL, &instance) == VK_SUCCESS, "no driver", "Vulkan");
    VkPhysicalDevice physical;
    uint32_t count = 1;
    require(vkEnumeratePhysicalDevices(instance, &count, &physical) >= 0 && count == 1, "no device", "Vulkan");

    VkPhysicalDeviceDriverProperties driver = {TYPE(PHYSICAL_DEVICE_DRIVER_PROPERTIES)};
    VkPhysicalDeviceProperties2 properties = {TYPE(PHYSICAL_DEVICE_PROPERTIES_2), .pNext = &driver};
    vkGetPhysicalDeviceProperties2(physical, &properties);
    printf("%s, %s %s\n", properties.properties.deviceName, driver.driverName, driver.driverInfo);

    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        TYPE(PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR), .pipelineExecutableInfo = VK_TRUE};
    VkPhysicalDeviceRobustness2FeaturesEXT robustness = {TYPE(PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT),
        .pNext = &statistics, .robustBufferAccess2 = VK_TRUE, .robustImageAccess2 = VK_TRUE};
    VkPhysicalDeviceVulkan13Features newer = {TYPE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES), .pNext = &robustness,
        .robustImageAccess = VK_TRUE, .shaderZeroInitializeWorkgroupMemory = VK_TRUE};
    VkPhysicalDeviceFeatures features = {.robustBufferAccess = VK_TRUE};
    const char *extensions[] = {"VK_KHR_pipeline_executable_properties", "VK_EXT_robustness2"};
    float priority = 1;
    VkDeviceQueueCreateInfo queue = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1, .pQueuePriorities = &priority};
    VkDeviceCreateInfo device_info = {TYPE(DEVICE_CREATE_INFO), .pNext = &newer, .pEnabledFeatures = &features,
        .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue,
        .enabledExtensionCount = sizeof extensions / sizeof *extensions, .ppEnabledExtensionNames = extensions};
    VkDevice device;
    require(vkCreateDevice(physical, &device_info, NULL, &device) == VK_SUCCESS, "cannot be opened",
        properties.properties.deviceName);
    return device;
}

static VkDescriptorType descriptor_type(const char *kind) {
    if (!strcmp(kind, "uniform")) return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    if (!strcmp(kind, "buffer")) return VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    if (!strcmp(kind, "sampled")) return VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
    require(!strcmp(kind, "image"), "no such kind of binding", kind);
    return VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
}

static VkPipelineLayout make_layout(VkDevice device, char *words, const char *file) {
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    uint32_t count = 0;
    for (char *word = strtok(words, " \n"); word; word = strtok(NULL, " \n")) {
        char *colon;
        uint32_t number = strtoul(word, &colon, 10);
        require(count < MAX_BINDINGS && *colon == ':', "bad bindings", file);
        bindings[count++] = (VkDescriptorSetLayoutBinding){.binding = number, .descriptorCount = 1,
            .descriptorType = descriptor_type(colon + 1), .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT};
    }
    VkDescriptorSetLayoutCreateInfo set_info = {
        TYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .bindingCount = count, .pBindings = bindings};
    VkDescriptorSetLayout set;
    require(vkCreateDescriptorSetLayout(device, &set_info, NULL, &set) == VK_SUCCESS, "bindings refused", file);
    VkPipelineLayoutCreateInfo info = {TYPE(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = 1, .pSetLayouts = &set};
    VkPipelineLayout layout;
    require(vkCreatePipelineLayout(device, &info, NULL, &layout) == VK_SUCCESS, "layout refused", file);
    return layout;
}

static VkShaderModule read_module(VkDevice device, const char *file) {
    FILE *stream = fopen(file, "rb");
    require(stream && !fseek(stream, 0, SEEK_END), "cannot be opened", file);
    size_t size = ftell(stream);
    uint32_t *code = malloc(size);
    rewind(stream);
    require(code && fread(code, 1, size, stream) == size, "cannot be read", file);
    fclose(stream);
    VkShaderModuleCreateInfo info = {TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = size, .pCode = code};
    VkShaderModule module;
    require(vkCreateShaderModule(device, &info, NULL, &module) == VK_SUCCESS, "module refused", file);
    free(code);
    return module;
}

static void print_statistics(VkDevice device, VkPipeline pipeline, const char *file) {
    LOAD(vkGetPipelineExecutableStatisticsKHR);
    VkPipelineExecutableInfoKHR executable = {TYPE(PIPELINE_EXECUTABLE_INFO_KHR), .pipeline = pipeline};
    VkPipelineExecutableStatisticKHR all[MAX_STATISTICS];
    uint32_t count = MAX_STATISTICS;
    for (uint32_t index = 0; index < count; index++) {
        all[index] = (VkPipelineExecutableStatisticKHR){TYPE(PIPELINE_EXECUTABLE_STATISTIC_KHR)};
    }
    require(vkGetPipelineExecutableStatisticsKHR(device, &executable, &count, all) == VK_SUCCESS, "no statistics", file);
    printf("%s", file);
    for (uint32_t index = 0; index < count; index++) {
        if (all[index].format == VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_UINT64_KHR ||
            all[index].format == VK_PIPELINE_EXECUTABLE_STATISTIC_FORMAT_INT64_KHR) {
            printf("\t%s=%" PRId64, all[index].name, all[index].value.i64);
        }
    }
    printf("\n");
}

int main(void) {
    // So that a compiler's crash leaves the lines before it.
    setvbuf(stdout, NULL, _IOLBF, 0);
    VkDevice device = open_device();
    for (char file[MAX_LINE]; fgets(file, sizeof file, stdin);) {
        char *tab = strchr(file, '\t');
        require(tab != NULL, "no tab", file);
        *tab = 0;
        VkComputePipelineCreateInfo info = {TYPE(COMPUTE_PIPELINE_CREATE_INFO),
            .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR, .layout = make_layout(device, tab + 1, file),
            .stage = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                .module = read_module(device, file), .pName = "main"}};
        VkPipeline pipeline;
        require(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline) == VK_SUCCESS,
            "does not compile", file);
        print_statistics(device, pipeline, file);
        vkDestroyPipeline(device, pipeline, NULL);
        vkDestroyShaderModule(device, info.stage.module, NULL);
    }
    return 0;
}
